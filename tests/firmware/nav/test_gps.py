import pytest

from seacall.nav.calendar import civil
from tests.kit.allocation import allocated_bytes
from tests.kit.nmea import Bench, line

HERE = "5012.3456,N,00407.8912,W"
FIX = ("1501200407", "34568912", "1405")
EXPIRY_S = 84_600


def rmc(time="140500", where=HERE, date="101126", status="A", tail=",A"):
    return f"GPRMC,{time},{status},{where},5.0,90.0,{date},,{tail}"


def gga(time="140500", where=HERE, quality="1"):
    return f"GPGGA,{time},{where},{quality},07,1.1,12.0,M,50.1,M,,"


def gll(time="140500", tail=",A,A"):
    return f"GPGLL,{HERE},{time}{tail}"


def gns(modes):
    return f"GNGNS,140500.799,{HERE},{modes},07,1.1,196.4,8.3,,0000"


def zda(time, date="10,11,2026"):
    return f"GPZDA,{time},{date},-05,00"


def bare(body):
    return f"${body}\r\n".encode()


@pytest.mark.parametrize(
    "text, fix",
    [
        (b"$GPRMC,140500,A,5012.3456,N,00407.8912,W,5.0,90.0,101126,,,A*58\r\n", FIX),
        (
            b"$GNRMC,060102.00,A,3351.2000,S,15117.5000,E,0.02,,101126,,,A,V*3B\r\n",
            ("2335115117", "20005000", "0601"),
        ),
        (b"$IIGLL,5012.34,N,00407.89,W,140500.250,A*35\n", ("1501200407", "34008900", "1405")),
        (b"$GPGLL,3359.9996,S,15159.9996,E,033000,A,A*5f\r", ("2335915159", "99969996", "0330")),
        (line(gga(where="0059.9999999,S,17959.9999999,W")), ("3005917959", "99999999", "1405")),
        (line(gga("235960", "9000,N,18000.,E")), ("0900018000", "00000000", "2359")),
        (line("GPGLL,5012.3456,N,00407.8912,W ,140500.85,A,A"), FIX),
        (line("GPGLL, 5012.3456 , N,00407.8912,W, 140500 ,A  ,A "), FIX),
        (line(rmc(tail="")), FIX),
        (line(rmc(tail=",")), FIX),
        (line(rmc(tail=",D,S,new,fields")), FIX),
        (line(rmc(date="2208-1")), FIX),
        (line(f"GPGGA,140500,{HERE},5"), FIX),
        (line(gns("NNRN")), FIX),
        (b"\\s:r003669945,c:1241544035*4A\\" + line(gll()), FIX),
        (b"\xb5b\x00$\xff $GPRMC,1404" + line(gll()), FIX),
    ],
)
def test_a_valid_fix_is_taken_whole_or_byte_by_byte(text, fix):
    assert Bench().feed(text).fix() == fix
    bench = Bench()
    for byte in text:
        bench.feed(bytes([byte]))
    assert bench.fix() == fix


NOT_FIXES = (
    ["GPRMC,140600,V,0000.0000,N,00000.0000,E,,,101126,,,N", "GPRMC,,,,,,,,,,,,", "GPGGA,"]
    + [rmc(status=status) for status in ("V", "", "AA", "a")]
    + [rmc(tail="," + mode) for mode in ("N", "E", "M", "S", "AN", " S ", "A N")]
    + [gga(quality=quality) for quality in ("0", "6", "7", "8", "", "11")]
    + [gll(tail=tail) for tail in ("", ",V", ",A,S")]
    + [gns(modes) for modes in ("", "NN", "ESM")]
    + [gga(time) for time in ("", "240000", "146000", "140561", "14050", "1405000", "1405-1")]
    + [gga(where=where) for where in (",,,", "5012.3,,00407.8,W", "5012.3,E,00407.8,N")]
    + [gga(where=lat + ",N,00407.8,W") for lat in ("9000.0001", "5060.0", "512.3", "-012.3")]
    + [
        gga(where="5012.3,N," + lon + ",W")
        for lon in ("18000.1", "0407.8", " 0407.8", "004 07.8", "00407.89123x")
    ]
    + ["PG" + rmc()[2:], "G" + rmc(), zda("140500")]
)


@pytest.mark.parametrize("body", NOT_FIXES)
def test_anything_else_changes_nothing(body):
    assert Bench().say(body).fix() is None
    bench = Bench().say(gga("120000", "1000.0,S,02000.0,E")).wait(30).say(body)
    assert bench.fix() == ("2100002000", "00000000", "1200")
    assert (bench.gps.age_s(), bench.gps.shown) == (30, 1)


@pytest.mark.parametrize("without_checksum", [False, True])
def test_a_damaged_line_is_no_fix(without_checksum):
    good = line(rmc())
    for text in (
        good.replace(b"5012", b"5013"),
        good[:-3] + b"\r\n",
        good[:-4] + b"\r\n",
        good[:-5] + b"$GPGSV,1\r\n",
        good.replace(b"5.0", b"5\x00.0"),
        b"!" + good[1:],
        line(rmc(tail=",A" + "," * 300)),
    ):
        assert Bench(without_checksum).feed(text).fix() is None


def test_only_the_counted_bytes_are_read():
    bench, data = Bench(), bytearray(line(rmc()))
    bench.gps.feed(data, len(data) - 3)
    assert bench.fix() is None


def test_a_line_is_dropped_when_bytes_were_lost():
    bench = Bench().feed(line(rmc())[:20])
    bench.gps.drop_line()
    assert bench.feed(line(rmc())[20:]).fix() is None
    assert bench.say(rmc()).fix() == FIX


@pytest.mark.parametrize("body", [rmc(), rmc(tail=""), gga(), gll(), gll(tail=",A"), gns("AN")])
def test_a_line_with_no_checksum_counts_only_under_the_setting(body):
    assert Bench().feed(bare(body)).fix() is None
    assert Bench(True).feed(bare(body)).fix() == FIX


def test_a_cut_or_spliced_line_with_no_checksum_is_no_fix():
    for body in (gga()[:-1], gga()[:40] + gga()[30:], gga().replace("3456", "356")):
        assert Bench(True).feed(bare(body)).fix() is None


def test_a_simulated_fix_does_not_become_real_by_losing_its_mode():
    bench = Bench(True).feed(bare(rmc(tail=",S")) + bare(rmc(tail="")))
    assert bench.fix() is None


def test_a_fix_expires_and_never_looks_fresh_again():
    assert Bench().gps.age_s() is None
    bench = Bench().say(rmc())
    assert bench.wait(EXPIRY_S - 1).fix() == FIX
    assert bench.wait(1).fix() is None
    for day in range(1, 60):
        assert bench.wait(86_400).fix() is None
        assert bench.gps.age_s() == EXPIRY_S + day * 86_400
    assert bench.say(rmc("140501")).fix() == FIX


@pytest.mark.parametrize(
    "times", [["140500"], ["140500", "140501", "140458"], ["235959", "000000"]]
)
def test_a_frozen_receiver_does_not_refresh_the_fix(times):
    cycle = [gga(time) for time in times]
    bench = Bench().say(*cycle)
    for _ in range(100):
        bench.wait(846).say(*cycle)
    assert (bench.gps.age_s(), bench.fix(), bench.gps.diagnosis()) == (EXPIRY_S, None, "no fix")
    assert bench.gps.is_frozen() and bench.gps.utc_s() is None


def test_shown_changes_only_with_what_a_screen_shows():
    bench = Bench()
    for time, where, shown in (
        ("000000", "0000.0000,N,00000.0000,E", 1),
        ("000059", "0000.0099,N,00000.0099,E", 1),
        ("000100", "0000.0099,N,00000.0099,E", 2),
        ("000101", "0000.0100,N,00000.0099,E", 3),
        ("000102", "0000.0100,N,00000.0099,W", 4),
        ("000103", "0000.0199,N,00000.0001,W", 4),
    ):
        assert bench.say(gga(time, where)).gps.shown == shown


@pytest.mark.parametrize("date", ["101126", "270307", "110887"])
def test_a_date_is_put_right_for_week_rollovers(date):
    assert civil(Bench().say(rmc(date=date)).gps.day()) == (2026, 11, 10)


@pytest.mark.parametrize("date", ["", "2208-1", "290227", "000000", "011326"])
def test_a_broken_date_is_unknown(date):
    gps = Bench().say(rmc(date=date)).gps
    assert (gps.day(), gps.utc_s()) == (None, 14 * 3600 + 300)


def test_the_clock_carries_the_time_and_the_date_past_midnight():
    bench = Bench().wait(77).say(rmc("235950", date="311226")).wait(15)
    assert (bench.gps.utc_s(), civil(bench.gps.day())) == (5, (2027, 1, 1))
    bench.say(gga("235959"))  # our clock ran fast
    assert civil(bench.gps.day()) == (2026, 12, 31)
    bench.say(gga("000000"), rmc("235959", date="311226"))
    assert (bench.gps.utc_s(), civil(bench.gps.day())) == (0, (2027, 1, 1))
    for second in range(20):
        bench.wait(1).say(gga(f"0600{second:02d}"))
    assert (bench.gps.utc_s(), bench.gps.day()) == (6 * 3600 + 19, None)


def test_zda_gives_the_date_to_a_fix_but_never_overrides_its_time():
    bench = Bench().say(gga(), zda("030000"))
    assert (bench.gps.utc_s(), bench.gps.day()) == (50_700, None)
    bench.say(zda("140501", "27,03,2007"))
    assert (bench.gps.utc_s(), civil(bench.gps.day())) == (50_700, (2026, 11, 10))
    assert bench.wait(100).say(zda("030000")).gps.utc_s() == 50_800


def test_zda_alone_gives_the_time_only_with_a_possible_date():
    bench = Bench().say(zda("000012", "06,01,1980"))
    assert (bench.gps.utc_s(), bench.gps.day()) == (None, None)
    bench.say(zda("010000")).wait(50).say(zda("010000"))
    assert (bench.gps.utc_s(), civil(bench.gps.day())) == (3650, (2026, 11, 10))


@pytest.mark.parametrize(
    "text, diagnosis",
    [
        (b"", "no bytes"),
        (b"\xf8\x80$x\r\n\x00~", "unreadable bytes"),
        (line("GPGSV,1,1,00") + line(zda("140500")), "no position sentence"),
        (b"!AIVDM,1,1,,B,15M67FC000G?ufbE`FepT@3n00Sa,0*5C\r\n", "no position sentence"),
        (line("GPGSV,1,1,00") + line(rmc()).replace(b"N", b"S"), "bad checksums"),
        (bare("GPGSV,1,1,00") + bare(rmc()), "no checksums"),
        (line(rmc(status="V")) + line("GPGSV,1,1,00") + b"\xff", "no fix"),
        (line(rmc()) + line(gga(quality="0")) + b"\xff", ""),
    ],
)
def test_the_diagnosis_is_of_the_last_ten_seconds(text, diagnosis):
    bench = Bench().feed(text)
    assert bench.wait(10).gps.diagnosis() == diagnosis
    assert bench.wait(1).gps.diagnosis() == "no bytes"


@pytest.mark.micropython_only
@pytest.mark.parametrize("without_checksum", [False, True])
def test_the_watch_allocates_nothing(without_checksum):
    bodies = NOT_FIXES + [gns("NA"), gll(), zda("140500"), "GPGSV,1,1,00"]
    bodies += [rmc("235959", "9000.0000,S,18000.0000,W", "311279"), gga("000000"), rmc()]
    data = bytearray(b"".join(bare(body) + line(body) for body in bodies) + bytes(range(256)))
    bench = Bench(without_checksum).wait(10 * 365 * 86_400)
    gps = bench.gps

    def watch():
        gps.feed(data, len(data))
        gps.drop_line()
        gps.diagnosis()
        gps.age_s()
        gps.utc_s()
        gps.day()

    assert allocated_bytes(watch) == 0
    assert bench.fix() == ("1501200407", "34568912", "0000")  # the newest of them
