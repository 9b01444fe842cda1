class Counter(object):
    count: int = 0

    def add(self: "Counter", step: int) -> int:
        self.count = self.count + step

class Timer(Counter):
    def add(self: "Timer", step: str) -> int:
        return len(step)

total: int = 0
timer: Timer = None

def reset():
    total = 0

timer.count = "none"
timer.stop()
Counter().add(True)
print(total + "s")
