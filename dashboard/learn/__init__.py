"""The commands for those who write lessons, at the addresses that the manual gives."""
