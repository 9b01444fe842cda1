if ... then break end

for i = 1, 3 do
  if i == 1 then goto next end
  if i == 2 then goto nxet end
  local square = i * i
  ::next::
  print(square)
end

::again::
do
  ::again::
  goto again
end
goto again
