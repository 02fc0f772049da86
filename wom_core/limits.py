"""The limits on input and work. Input past one is refused, with a message that names it."""

# A scenario, and what is worked out from it
MAX_PERIODS = 520
MAX_INDEX_LENGTH = 2 * MAX_PERIODS  # entries of a market or capacity index
MAX_INDEX = 1e6  # one such entry
MIN_AMOUNT = 1e-6  # a price, market size, capacity or value of reputation
MAX_AMOUNT = 1e12  # any amount of money or customers
MAX_NAME_LENGTH = 120
MAX_LINK_PART = 20_000  # characters
MAX_SWEEP_POINTS = 10_000  # values of one input, also in a grid
MAX_GRID_POINTS = 250_000  # combinations
MAX_STUDY_BASES = 2000  # in `wom study`; the page stops at the paper's size
MAX_STUDY_VALUES = 500  # of each parameter
MAX_SEED = 999_999  # of a study
MAX_ERROR = 0.5  # in an input, or demand noise, as a share
MAX_OPTIONS = 4  # kept on Plan

# The classroom
MAX_GAME_PERIODS = 52
MAX_CLASS_SIZE = 500  # result codes on a leaderboard
MAX_PASTED_CHARACTERS = 200_000  # of the chat that holds them
MAX_ROOMS = 1000  # at once
MAX_ROOMS_PER_ADDRESS = 100  # opened from one network address
MAX_STUDENTS = 200  # in a room
MAX_STUDENT_NAME = 24  # characters
MAX_ROUNDS = 4  # in a room
ROOM_DAYS = 7  # a room's life
MAX_WRONG_CODES = 20  # from one address in a minute
MAX_WRONG_CODES_A_VISIT = 5  # in a minute
MIN_PASSWORD = 8  # characters
MAX_WRONG_PASSWORDS = 10  # for one room in a minute

# A firm's files
MAX_FILE_MB = 25  # Streamlit's server.maxUploadSize must match
MAX_UNPACKED_MB = 200  # of a workbook
MAX_ROWS = 200_000
MAX_COLUMNS = 200
MAX_CELLS = 5_000_000
MAX_HISTORY_PERIODS = 10_000  # that are fitted, once rows are added up

# The dashboard's server. Light work is done in its own process, and the rest as a heavy job.
MAX_LIGHT_WORK = 40_000  # scenarios × periods: a second or two at worst
MAX_LIGHT_PERIODS = 2000  # of a history that is fitted
MAX_LIGHT_FILE_MB = 1  # of text, or of an xlsx once unpacked; xls and ods are never light
MAX_HEAVY_JOBS = 2  # running at once
MAX_QUEUED_JOBS = 40
MAX_JOB_SECONDS = 600
MAX_JOB_MB = 750  # of memory
MAX_CACHE_MB = 64  # of results that visitors share
