"""Our own distress as a table, to read beside M.493-16 §11 and Annex 4 §3.2.4.

`procedure.py` has its methods.
"""

from seacall.core.machine import ANY, ERROR, IDLE, SAME, START, STOP, TIME_UP
from seacall.radio.owner import KEYING, NOT_TUNED, ON_AIR, SENT, TUNED

# States
TUNING = "tuning"
SENDING = "sending"
WAITING = "waiting"  # on DSC, for the acknowledgement
SPEAKING = "speaking"  # on voice, not yet acknowledged
DEFERRED = "deferred"  # a repeat waits for the microphone
ACKNOWLEDGED = "acknowledged"
FINISHING = "finishing"  # it is to be cancelled, once the alert that is on the air has ended
# After a restart, with the radio on watch:
RESUMING = "resuming"  # counting down
STOPPED = "stopped"  # not repeated, but not cancelled either
INTERRUPTED = "interrupted"  # it had been acknowledged

# The states of `position_reply.py` that the screen shows. That module is loaded only when needed.
REPLY_ANNOUNCED = "announced"
REPLY_TUNING = "tuning"
REPLY_SENDING = "sending"

# The operator's events
SEND_AGAIN = "send again"
TUNED_BY_HAND = "tuned by hand"  # for the repeat that is announced
TO_VOICE = "to voice"
TO_DSC = "to dsc"
IN_CONTACT = "in contact"
PAUSE = "pause"
CANCEL = "cancel"
MIC_DOWN = "mic down"
MIC_UP = "mic up"

# The procedure's own events
RESTARTED = "restarted"
TOO_OLD = "too old"
ANNOUNCE = "announce"
BAND_DONE = "band done"
REPEAT = "repeat"
ACK_HEARD = "ack heard"
RADIO_BACK = "radio back"  # from the answer to a position request

# fmt: off
TABLE = (
    # The button (§11.2)
    (IDLE,         START,         "",                   TUNING,       "_begin"),
    (INTERRUPTED,  START,         "",                   TUNING,       "_begin"),
    (FINISHING,    START,         "",                   TUNING,       "_begin"),
    (STOPPED,      START,         "_is_old",            TUNING,       "_begin"),
    (ANY,          START,         "",                   TUNING,       "_begin_again"),

    # A restart. A flash that takes no write may have missed the alert's end.
    (IDLE,         RESTARTED,     "_was_acknowledged",  INTERRUPTED,  "_warn_until_key"),
    (IDLE,         RESTARTED,     "_was_stopped",       STOPPED,      "_warn_until_key"),
    (IDLE,         RESTARTED,     "_can_store",         RESUMING,     "_count_down"),
    (IDLE,         RESTARTED,     "",                   STOPPED,      "_ask_for_button"),
    (RESUMING,     TIME_UP,       "",                   TUNING,       "_resume"),
    (RESUMING,     TOO_OLD,       "",                   IDLE,         "_expire"),
    (RESUMING,     STOP,          "_has_been_keyed",    STOPPED,      "_stop_repeats"),
    (RESUMING,     STOP,          "",                   IDLE,         "_forget"),
    (STOPPED,      STOP,          "",                   IDLE,         "_forget"),
    (STOPPED,      TOO_OLD,       "",                   SAME,         ""),
    (INTERRUPTED,  TO_VOICE,      "",                   ACKNOWLEDGED, "_tune_voice"),
    (INTERRUPTED,  MIC_DOWN,      "",                   ACKNOWLEDGED, "_tune_voice"),
    (INTERRUPTED,  STOP,          "",                   IDLE,         "_forget"),
    (INTERRUPTED,  TOO_OLD,       "",                   IDLE,         "_close_answered_alert"),
    (ANY,          TOO_OLD,       "_is_unattended",     STOPPED,      "_stop_old_alert"),

    # An attempt. One alert goes out whether or not the radio confirms.
    (TUNING,       TUNED,         "",                   SENDING,      "_send"),
    (TUNING,       NOT_TUNED,     "_may_be_out",        SENDING,      "_skip_band"),
    (TUNING,       NOT_TUNED,     "",                   SENDING,      "_send"),
    (TUNING,       TIME_UP,       "",                   TUNING,       "_timed_attempt"),
    (TUNING,       PAUSE,         "",                   SAME,         "_pause_after_attempt"),
    (SENDING,      PAUSE,         "",                   SAME,         "_pause_after_attempt"),
    (SENDING,      KEYING,        "",                   SAME,         "_keying"),
    (SENDING,      ON_AIR,        "",                   SAME,         "_on_air"),
    (SENDING,      SENT,          "",                   SAME,         "_sent"),
    (SENDING,      BAND_DONE,     "_has_more_bands",    TUNING,       "_next_band"),
    (SENDING,      BAND_DONE,     "",                   WAITING,      "_await_answer"),
    (SENDING,      TIME_UP,       "",                   TUNING,       "_timed_attempt"),

    # Between attempts
    (WAITING,      TO_VOICE,      "",                   SPEAKING,     "_tune_voice"),
    (WAITING,      MIC_DOWN,      "",                   SPEAKING,     "_tune_voice"),
    (WAITING,      TUNED,         "_awaits_cat",        SAME,         "_repeat_for_cat"),
    (WAITING,      ANNOUNCE,      "",                   SAME,         "_warn"),
    (WAITING,      TIME_UP,       "",                   SAME,         "_repeat_due"),
    (WAITING,      REPEAT,        "_is_mic_down",       DEFERRED,     "_wait_for_mic"),
    (WAITING,      REPEAT,        "",                   TUNING,       "_attempt"),
    (WAITING,      SEND_AGAIN,    "",                   TUNING,       "_send_again"),
    (WAITING,      TUNED_BY_HAND, "",                   TUNING,       "_attempt_by_hand"),
    (WAITING,      IN_CONTACT,    "",                   SAME,         "_put_off"),
    (WAITING,      PAUSE,         "",                   SAME,         "_pause"),
    (WAITING,      RADIO_BACK,    "",                   SAME,         "_listen"),

    (SPEAKING,     TO_DSC,        "",                   WAITING,      "_listen"),
    (SPEAKING,     TUNED,         "_awaits_cat",        SAME,         "_repeat_for_cat"),
    (SPEAKING,     ANNOUNCE,      "",                   SAME,         "_warn"),
    (SPEAKING,     TIME_UP,       "",                   SAME,         "_repeat_due"),
    (SPEAKING,     REPEAT,        "_is_mic_down",       DEFERRED,     "_wait_for_mic"),
    (SPEAKING,     REPEAT,        "",                   TUNING,       "_attempt"),
    (SPEAKING,     SEND_AGAIN,    "_must_ask_for_dsc",  SAME,         "_announce_now"),
    (SPEAKING,     SEND_AGAIN,    "",                   TUNING,       "_send_again"),
    (SPEAKING,     TUNED_BY_HAND, "",                   TUNING,       "_attempt_by_hand"),
    (SPEAKING,     IN_CONTACT,    "",                   SAME,         "_put_off"),
    (SPEAKING,     PAUSE,         "",                   SAME,         "_pause"),
    (SPEAKING,     MIC_DOWN,      "_has_lent_radio",    SAME,         "_tune_voice"),
    (SPEAKING,     RADIO_BACK,    "",                   SAME,         "_tune_voice"),

    (DEFERRED,     MIC_UP,        "_must_ask_for_dsc",  SPEAKING,     "_announce_now"),
    (DEFERRED,     MIC_UP,        "",                   TUNING,       "_attempt"),
    (DEFERRED,     TIME_UP,       "",                   TUNING,       "_attempt"),
    (DEFERRED,     IN_CONTACT,    "",                   SPEAKING,     "_stay_on_voice"),
    (DEFERRED,     PAUSE,         "",                   SPEAKING,     "_pause_on_voice"),
    (DEFERRED,     RADIO_BACK,    "",                   SAME,         "_tune_voice"),

    # A cancellation lets the alert that is on the air end (Annex 4 §3.2.4.4).
    (SENDING,      CANCEL,        "_is_on_air",         FINISHING,    "_finish_alert"),
    (FINISHING,    SENT,          "",                   IDLE,         "_cancel"),
    (FINISHING,    TIME_UP,       "",                   IDLE,         "_cancel"),
    (FINISHING,    ACK_HEARD,     "",                   SAME,         ""),

    # The acknowledgement. An alert that asked for telex goes on to it, and can come back.
    (ACKNOWLEDGED, ACK_HEARD,     "",                   SAME,         ""),
    (ANY,          ACK_HEARD,     "",                   ACKNOWLEDGED, "_acknowledged"),
    (ACKNOWLEDGED, TUNED,         "_is_telex_next",     SAME,         "_go_to_telex"),
    (ACKNOWLEDGED, TO_VOICE,      "_has_lent_radio",    SAME,         "_tune_voice"),
    (ACKNOWLEDGED, MIC_DOWN,      "_has_lent_radio",    SAME,         "_tune_voice"),
    (ACKNOWLEDGED, RADIO_BACK,    "",                   SAME,         "_tune_voice"),
    (ACKNOWLEDGED, STOP,          "",                   IDLE,         "_forget"),

    # While an alert is on the air unanswered, only a cancellation ends it. An error never does.
    (ANY,          NOT_TUNED,     "_is_dial_turned",    SAME,         "_warn"),
    (ANY,          CANCEL,        "",                   IDLE,         "_cancel"),
    (IDLE,         ERROR,         "",                   SAME,         "_store_the_end"),
    (ANY,          ERROR,         "_is_repeating",      WAITING,      "_try_again_later"),
    (ANY,          ERROR,         "",                   SAME,         "_store"),
)
# fmt: on
