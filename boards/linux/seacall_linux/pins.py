"""A Raspberry Pi's GPIO (BCM) numbers. A test checks the manual's wiring table against them."""

DISPLAY_SDA = 2  # I2C1
DISPLAY_SCL = 3

# Contacts to ground, with pull-ups. The button and its guard are at opposite ends of the header,
# so that no one bridge or drop of water closes both.
GUARD_OPEN = 4
KEY_OK = 5
KEY_CANCEL = 6
KEY_UP = 13
KEY_DOWN = 19
KEY_MENU = 16
KEY_RADIO = 25
KEY_MIC = 22
KEY_DISTRESS = 21

# High is on. These are among the pins that are pulled down from power-up, as 0 to 8 are not.
PTT = 24
BUZZER = 12  # PWM at the tone's frequency
ALARM = 27
