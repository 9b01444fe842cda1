local unused = 1
local function helper() end
local count = 0
count = 1

local Stack = {}
function Stack:push(item, extra)
  local self = item
  for key, item in pairs(self) do
    prnit(item)
    break
    print("never")
  end
  ::spare::
  goto done
  ::done::
end

goto out
::out::
while Stack do
  break;
  return
end
