#!/usr/bin/env lua
-- Nothing here deserves a warning.
local _unused, _ = 1, 2
local guard <close> = nil

local function each(list, _options)
  for _, item in ipairs(list) do
    if not item then goto continue end
    report(item, _private)
    ::continue::
  end
  ::_spare::
end

function report(...) print(...) end

local function sandboxed(_ENV) return anything end

repeat local line = io.read() until not line
each(arg, sandboxed)
