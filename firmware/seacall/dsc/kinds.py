"""The one table of call kinds: what each is, what answers it, and what the screen calls it.

A kind is a name, which logs and the console show as it is. `layouts` has each kind's symbols.
"""

_DISTRESS = 1  # it is about a ship in distress
_RELAY = 2
_ACK = 4
_GENERAL = 8  # only its category says how urgent it is
_PHONE = 16

# kind: (flags, the kind that acknowledges it, its title, four letters for a row of the log)
# fmt: off
KINDS = {
    "distress":           (_DISTRESS,                 "distress-ack", "DISTRESS ALERT", "DIST"),
    "distress-ack":       (_DISTRESS | _ACK,          "",             "DISTRESS ACK",   "ACK"),
    "distress-cancel":    (_DISTRESS,                 "",             "FALSE ALERT",    "CANC"),
    "distress-relay":     (_DISTRESS | _RELAY,  "distress-relay-ack", "DISTRESS RELAY", "RLY"),
    "distress-relay-ack": (_DISTRESS | _RELAY | _ACK, "",             "RELAY ANSWERED", "ACK"),

    "all-ships":          (_GENERAL,      "",               "ALL SHIPS CALL",   ""),
    "area":               (_GENERAL,      "",               "AREA CALL",        ""),
    "group":              (_GENERAL,      "",               "GROUP CALL",       ""),
    "individual":         (_GENERAL,      "individual-ack", "CALL",             ""),
    "individual-ack":     (_ACK,          "",               "ANSWER",           "ACK"),
    "unable":             (0,             "",               "UNABLE TO COMPLY", "NO"),
    "test":               (0,             "test-ack",       "TEST CALL",        "TEST"),
    "test-ack":           (_ACK,          "",               "TEST ACK",         "ACK"),
    "position-request":   (0,             "position-ack",   "POSITION REQUEST", "POS"),
    "position-ack":       (_ACK,          "",               "POSITION ACK",     "ACK"),
    "polling":            (0,             "polling-ack",    "POLLING",          "POLL"),
    "polling-ack":        (_ACK,          "",               "POLLING ACK",      "ACK"),
    "phone":              (_PHONE,        "phone-ack",      "TELEPHONE CALL",   "TEL"),
    "phone-ack":          (_PHONE | _ACK, "",               "PHONE ANSWER",     "ACK"),
    "phone-unable":       (_PHONE,        "",               "PHONE REFUSAL",    "TEL"),
    "phone-end":          (_PHONE,        "phone-end-ack",  "END OF CALL",      "TEL"),
    "phone-end-ack":      (_PHONE | _ACK, "",               "END OF CALL",      "ACK"),
    "atis":               (0,             "",               "ATIS",             ""),
    "unknown":            (0,             "",               "UNKNOWN CALL",     ""),
}
# fmt: on


def is_distress(kind: str) -> bool:
    return bool(KINDS[kind][0] & _DISTRESS)


def is_relay(kind: str) -> bool:
    """Tell whether it is a distress relay, or the acknowledgement of one."""
    return bool(KINDS[kind][0] & _RELAY)


def is_acknowledgement(kind: str) -> bool:
    return bool(KINDS[kind][0] & _ACK)


def is_general(kind: str) -> bool:
    return bool(KINDS[kind][0] & _GENERAL)


def is_telephone(kind: str) -> bool:
    return bool(KINDS[kind][0] & _PHONE)


def acknowledgement(kind: str) -> str:
    """Return the kind that acknowledges this one, or "" if none does."""
    return KINDS[kind][1]


def title(kind: str) -> str:
    return KINDS[kind][2]


def abbreviation(kind: str) -> str:
    """Return at most four letters, or "" if the call's category says more."""
    return KINDS[kind][3]
