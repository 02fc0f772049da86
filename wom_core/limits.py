"""The limits on input and work. docs/hosting.md lists them, and a test keeps the two in step."""

MAX_PERIODS = 520
MAX_INDEX_LENGTH = 2 * MAX_PERIODS
MAX_INDEX = 1e6
MIN_AMOUNT = 1e-6
MAX_AMOUNT = 1e12
MAX_NAME_LENGTH = 120
MAX_LINK_PART = 20_000
MAX_SWEEP_POINTS = 10_000  # values of one input, also in a grid
MAX_GRID_POINTS = 250_000
MAX_STUDY_BASES = 2000
MAX_STUDY_VALUES = 500
MAX_SEED = 999_999
MAX_ERROR = 0.5  # in an input, or demand noise, as a share
MAX_OPTIONS = 4
MAX_GAME_PERIODS = 52
MAX_CLASS_SIZE = 500
MAX_PASTED_CHARACTERS = 200_000
MAX_ROOMS = 1000
MAX_ROOMS_PER_ADDRESS = 100
MAX_STUDENTS = 200  # in a room
MAX_STUDENT_NAME = 24
MAX_ROUNDS = 4
ROOM_DAYS = 7
MAX_WRONG_CODES = 20  # from one address in a minute
MAX_WRONG_CODES_A_VISIT = 5
MIN_PASSWORD = 8  # characters
MAX_WRONG_PASSWORDS = 10  # for one room in a minute
MAX_FILE_MB = 25
MAX_UNPACKED_MB = 200  # of a workbook
MAX_ROWS = 200_000
MAX_COLUMNS = 200
MAX_CELLS = 5_000_000
MAX_HISTORY_PERIODS = 10_000

# The dashboard's server
MAX_LIGHT_WORK = 40_000  # scenarios × periods: a second or two at worst
MAX_LIGHT_PERIODS = 2000  # of a history that is fitted
MAX_LIGHT_FILE_MB = 1  # of a file that is read; of a workbook, once unpacked
MAX_HEAVY_JOBS = 2
MAX_QUEUED_JOBS = 40
MAX_JOB_SECONDS = 600
MAX_JOB_MB = 750  # of memory
MAX_CACHE_MB = 64
