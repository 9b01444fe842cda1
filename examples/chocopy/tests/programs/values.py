a: int = 0
b: int = 0
line: str = ""

for a in [7, -7, 6, 0]:
    for b in [2, -2]:
        print(a // b)
        print(a % b)
print(-2147483647 - 1)
print(10 - 3 - 2 * -2 // 3)
print(not 1 > 2 and 2 >= 2 and 1 <= 1 and not 1 < 1)
print(True != (1 == 2))

print("tab\t, quote\", backslash\\n, line\n??/ %d {{ x }} /* #")
print("ab" + "c" == "a" + "bc")
print("ab"[1] != "b")
print(len("a\n" + str()) + int())
print(bool())

line = input()
while line != "":
    print(len(line))
    print(line)
    line = input()
print(len(input()))
