"""The simulator's backend with no server, worked by pupils who take their time."""

from seacall_host.web.access import Role
from seacall_host.web.page import BrowserPage
from seacall_host.web.simulator import debrief
from seacall_host.web.simulator.backend import Simulator


class Classroom:
    """Each key comes `reading_s` after the one before."""

    def __init__(self, drill, reading_s=0.3):
        self.simulator = Simulator(is_classroom=True)
        self.reading_s = reading_s
        self.desk = self.page(None)
        self.order(drill=drill)
        self.run(1)

    @property
    def session(self):
        return self.simulator.session

    def page(self, station):
        page = BrowserPage(Role(station), None)
        self.simulator.pages.add(page)
        return page

    def order(self, **order):
        self.simulator.handle(self.desk, order)

    def pupils(self, *names):
        return [Pupil(self, name) for name in names]

    def run(self, seconds):
        return [event for _ in range(round(50 * seconds)) for event in self.session.step()]

    def until(self, condition, seconds):
        for _ in range(5 * seconds):
            if condition():
                return True
            self.run(0.2)
        return False

    def sent_by(self, name):
        calls = self.session.timeline.entries
        return [
            each["fields"]["kind"] for each in calls if each["sent"] and each["station"] == name
        ]


class Pupil:
    def __init__(self, room, name):
        self.room = room
        self.name = name
        self.page = room.page(name)

    @property
    def fields(self):
        return self.room.simulator.station(self.name)

    @property
    def screen(self):
        return "\n".join(self.room.session.world.stations[self.name].outputs.screen)

    def order(self, **order):
        self.room.simulator.handle(self.page, {"station": self.name} | order)

    def do(self, **order):
        self.room.run(self.room.reading_s)
        self.order(**order)
        self.room.run(0.2)

    def hold(self, key, seconds):
        self.do(key=key, down=True)
        self.room.run(seconds)
        self.order(key=key, down=False)
        self.room.run(0.2)

    def press(self, *keys):
        for key in keys:
            self.hold(key, 0)

    def choose(self, *labels):
        for label in labels:
            for _ in range(10):
                if ">" + label in self.screen:
                    break
                self.press("down")
            assert ">" + label in self.screen, self.screen
            self.press("ok")

    def alert(self):
        self.do(guard="open")
        self.hold("distress", 3.2)

    def sees(self, words, seconds=30):
        assert self.room.until(lambda: words in self.screen, seconds), self.screen

    def paper(self, kind):
        return "".join(text for each, text in self.fields["paper"] if each == kind)

    def prints(self, kind, words, seconds=60):
        assert self.room.until(lambda: words in self.paper(kind), seconds), self.fields["paper"]

    def faults(self):
        """Return the marks that were lost, with the debrief's remark on each."""
        marks = debrief.marks(self.room.session.up_to_now(), self.name)
        assert marks
        return {result.task: result.remark for result, _ in marks if not result.is_met}
