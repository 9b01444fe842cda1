local limit <const> = 10
limit = limit + 1
function limit() end

local input <close>, output <close> = io.open("a"), io.open("b")
local size <constant> = 1

print(function() return size, ... end)
print(function(..., last) return last end)
