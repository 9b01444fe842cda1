# Everything is evaluated from left to right, but the value of an assignment comes first.
class Box(object):
    item: int = 0

    def put(self: "Box", a: int, b: int) -> int:
        self.item = a * 10 + b
        return self.item

box: Box = None
items: [int] = None
x: int = 1

def say(n: int) -> int:
    print(n)
    return n

def holds(n: int) -> bool:
    return say(n) > 0

def the_box() -> Box:
    print("box")
    return box

def the_items() -> [int]:
    print("items")
    return items

def bump() -> int:
    global x
    x = x + 1
    return x

box = Box()
items = [say(1), say(2), say(3)]
print(say(4) - say(5) * say(6))
print(the_box().put(say(7), the_box().put(say(8), say(9))))
the_items()[say(0)] = the_box().item = say(10)
print(the_items()[say(0)])
print(holds(0) and holds(1) or holds(2) and not holds(-3))
print(say(1) if holds(0) else say(2) if holds(3) else say(4))

# An operand is read before a later call changes it.
print(x + bump() * x)
print([x, bump(), x][0])
x = items[x - 1] = 1
print(items[0])

# A loop keeps its list, but sees changes to the items.
for x in items:
    items[2] = 30
    print(x)
    items = items if x == 1 else [0, 0, 0]
print(x)
