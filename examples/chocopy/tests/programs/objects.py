class Animal(object):
    legs: int = 4
    tag: object = "untagged"
    friend: "Dog" = None

    def __init__(self: "Animal"):
        print("born as " + self.kind())

    def kind(self: "Animal") -> str:
        return "animal"

class Bird(Animal):
    kind_of: [str] = None

    def sing(self: "Bird") -> object:
        pass

    def kind(this: "Bird") -> str:
        return "bird"

class Dog(Animal):
    def __init__(self: "Dog"):
        self.friend = self

class Penguin(Bird):
    pass

animal: Animal = None
zoo: [Animal] = None
anything: object = None
grid: [[int]] = None

zoo = [Dog(), Penguin()] + [Bird()]
zoo[1].legs = 2
for animal in zoo:
    print(animal.kind())
    print(animal.legs)
    print(animal.friend is animal)
animal.__init__()
print(animal.tag)
print(Penguin().sing() is None)

for anything in [1, True, "one"]:
    print(anything)
anything = zoo
print(len(anything))
print(anything is zoo)
print(zoo + zoo is zoo)
print([] is [])
print(object() is object())

# Lists hold references.
grid = [[1, 2], None]
grid[1] = grid[0]
grid = grid + grid
grid[3][0] = 7
print(grid[0][0])
