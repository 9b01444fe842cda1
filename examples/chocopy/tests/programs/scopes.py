# A nested function sees the variables of the call that it belongs to.
depth: int = 100
arguments: str = "a name that C also has"

def walk(depth: int) -> int:
    seen: int = 0

    def visit(t: int):
        nonlocal seen

        def deeper():
            nonlocal seen
            if depth > 0:
                seen = seen + walk(depth - 1)
            print(depth * 100 + t)

        seen = seen + 1
        if t > 0:
            visit(t - 1)
        deeper()

    visit(1)
    return seen

def hide(print: int) -> int:
    def len(x: int) -> int:
        return x + print

    return len(1)

def outermost():
    depth: int = 5

    def inner():
        global depth

        def innermost() -> int:
            return depth

        depth = innermost() + 1

    inner()
    print(depth)

def is_even(n: int) -> bool:
    return n == 0 or is_odd(n - 1)

def is_odd(n: int) -> bool:
    return n != 0 and is_even(n - 1)

def first(text: str) -> str:
    letter: str = "none"
    for letter in text:
        while True:
            return letter
    return letter

print(walk(2))
print(hide(2))
outermost()
print(depth)
print(is_even(101))
print(first("xy") + first(""))
print(arguments)
