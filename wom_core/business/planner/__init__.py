"""From what is believed of a business to one plan, its reasons and its scoreboard."""
