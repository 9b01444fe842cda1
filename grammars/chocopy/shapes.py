# Adds up the areas of some shapes.
class Shape(object):
    name: str = "shape"

    def area(self: "Shape") -> int:
        return 0

class Rectangle(Shape):
    width: int = 3
    height: int = 4

    def __init__(self: "Rectangle"):
        self.name = "rectangle"

    def area(self: "Rectangle") -> int:
        return self.width * self.height

class Triangle(Rectangle):
    def __init__(self: "Triangle"):
        self.name = "triangle"

    def area(self: "Triangle") -> int:
        return self.width * self.height // 2

def total(shapes: [Shape]) -> int:
    sum: int = 0
    shape: Shape = None

    def add(area: int):
        nonlocal sum
        sum = sum + area

    for shape in shapes:
        print(shape.name)
        add(shape.area())
    return sum

print(total([Shape(), Rectangle(), Triangle()]))
