"""The code behind ``make_styles.py``."""
