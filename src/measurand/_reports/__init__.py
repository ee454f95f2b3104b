"""The one record of what either engine found, and all that is done with it afterwards."""
