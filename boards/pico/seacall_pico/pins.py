"""The Pico's GPIO numbers. A test checks the wiring drawing against them."""

GPS_TX = 0  # UART0; seacall sends the GPS nothing
GPS_RX = 1
DISPLAY_SDA = 2  # I2C1
DISPLAY_SCL = 3
CAT_TX = 4  # UART1
CAT_RX = 5
NMEA_TX = 8  # a UART in PIO

# Contacts to ground, with pull-ups. The button and its guard are at opposite edges of the board,
# so that no one bridge or drop of water closes both.
KEY_DISTRESS = 6
KEY_OK = 10
KEY_CANCEL = 11
KEY_UP = 12
KEY_DOWN = 13
KEY_MENU = 14
KEY_RADIO = 15
GUARD_OPEN = 17
KEY_MIC = 18

# High is on.
PTT = 19
BUZZER = 20  # PWM at the tone's frequency
ALARM = 21

AUDIO_OUT = 22  # PWM, to be filtered
AUDIO_IN = 26  # ADC0, biased to half of 3.3 V
WATCH_AUDIO_IN = 27  # ADC1, likewise
