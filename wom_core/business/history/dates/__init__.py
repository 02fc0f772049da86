"""When each row is: dates as people write them, and the periods that they stand for."""
