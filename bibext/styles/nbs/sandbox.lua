-- The world of an .nbs style: Lua's pure functions, and files that are only lists of strings.
-- Nothing here may hand a style one of Python's objects, a loader, or an environment.

local limits, helpers, define_bst = ...

local CHUNK = "=style"
local STEPS_PER_CHECK = 1000
local STEPS_PER_HELPER = 200

local steps_left = limits.steps
local exceeded

-- Once a limit is passed every instruction fails, so that pcall cannot carry on.
local function stop(limit)
  exceeded = exceeded or limit
  error(limit, 0)
end

local function spend(steps)
  steps_left = steps_left - steps
  if exceeded or steps_left < 0 then stop("steps") end
  if collectgarbage("count") > limits.kilobytes then
    collectgarbage()
    if collectgarbage("count") > limits.kilobytes then stop("memory") end
  end
end

local function unless_exceeded(...)
  if exceeded then stop(exceeded) end
  return ...
end

local function text(value, what)
  if type(value) == "number" then return tostring(value) end
  if type(value) ~= "string" then error(what .. " needs a string, not " .. type(value), 0) end
  return value
end

-- A helper written in Python takes strings, and its time counts as steps.
local guarded = {}
for name, helper in pairs(helpers) do
  guarded[name] = function(first, second)
    first, second = text(first, "bst." .. name), text(second or "", "bst." .. name)
    if #first * math.max(#second / 64, 1) > limits.value then stop("value") end
    spend(STEPS_PER_HELPER + 4 * (#first + #second))
    local worked, result = pcall(helper, first, second)
    if not worked then error("bst." .. name .. " failed", 0) end
    return result
  end
end

-- Lua's matcher recurses once for each item of a pattern, with no check of its own.
for _, name in ipairs { "find", "gfind", "gmatch", "gsub", "match" } do
  local search = string[name]
  string[name] = function(subject, pattern, ...)
    if type(pattern) == "string" and #pattern > limits.pattern then stop("pattern") end
    return search(subject, pattern, ...)
  end
end
string.dump = nil

local function memory_file()
  local pieces = {}
  local file = { flush = function() end, close = function() end }
  function file.write(_, ...)
    local values = { ... }
    for i = 1, select("#", ...) do pieces[#pieces + 1] = text(values[i], "write") end
    return true
  end
  return file, pieces
end

local function copy(source)
  local result = {}
  for key, value in pairs(source) do result[key] = value end
  return result
end

local terminal, messages = memory_file()
local styles = {}
local bibtex = { doc = {}, hard_max = 79, bst = define_bst(guarded) }
function bibtex.register_style(name, style)
  if styles[name] then error("the style " .. name .. " is registered twice", 0) end
  styles[name] = style
  style.name = style.name or name
end
function bibtex.style(name) return styles[name] end

local world = {
  bibtex = bibtex, math = copy(math), string = copy(string), table = copy(table),
  io = { stdout = terminal, stderr = terminal, write = function(...) return terminal:write(...) end },
}
world._G = world
world.table.copy = copy
for name in ([[_VERSION assert error getmetatable ipairs next pairs rawequal rawget rawset select
               setmetatable tonumber tostring type unpack]]):gmatch("%S+") do
  world[name] = _G[name]
end
function world.pcall(...) return unless_exceeded(pcall(...)) end
function world.xpcall(action, handler)
  -- Lua runs no hook in the handler of a hook's error, so the style's own is called afterwards.
  local function finish(worked, ...)
    if worked then return true, ... end
    return false, handler(...)
  end
  return finish(world.pcall(action))
end
function world.print(...)
  local values = { ... }
  for i = 1, select("#", ...) do terminal:write(i > 1 and "\t" or "", tostring(values[i])) end
  terminal:write("\n")
end
function world.require(name)
  if name ~= "bibtex" then error("a style cannot load " .. tostring(name), 0) end
  return bibtex
end

-- Gives true and the result, or false, a message, the style's line and the limit that was passed.
local function attempt(action)
  local line = 0
  local function locate(problem)
    for level = 2, 50 do
      local frame = debug.getinfo(level, "Sl")
      if frame and frame.source == CHUNK and frame.currentline > 0 then
        line = frame.currentline
        break
      end
    end
    return problem
  end
  local worked, result = xpcall(function()
    debug.sethook(function() spend(STEPS_PER_CHECK) end, "", STEPS_PER_CHECK)
    local value = action()
    debug.sethook()
    return value
  end, function(problem)
    debug.sethook()
    return locate(problem)
  end)
  debug.sethook()
  if worked then return true, result end
  if result == "not enough memory" then exceeded = exceeded or "memory" end
  return false, type(result) == "string" and result or "an error with no message", line, exceeded
end

local chosen

local function choose(name)
  local names = {}
  for registered in pairs(styles) do names[#names + 1] = tostring(registered) end
  table.sort(names)
  chosen = styles[name] or (#names == 1 and styles[names[1]])
  if not chosen then
    error(("no style %s is registered here, only: %s"):format(name, table.concat(names, ", ")), 0)
  end
  if type(chosen.emit) ~= "function" then error("the style has no function emit", 0) end
end

-- Runs the file, and gives the macros of the style called `name`.
local function load_style(source, name)
  return attempt(function()
    if source:byte(1) == 27 then error("compiled Lua is not run", 0) end
    local chunk, problem = loadstring((source:gsub("^#[^\n]*", "")), CHUNK)
    if not chunk then error(problem, 0) end
    setfenv(chunk, world)()
    choose(name)
    local macros = {}
    for macro, value in pairs((chosen.macros or bibtex.bst.months)()) do
      macros[text(macro, "a macro")] = text(value, "a macro")
    end
    return macros
  end)
end

-- Gives the text of the .bbl file, and what the style said meanwhile.
local function emit(preamble, citations)
  return attempt(function()
    local file, pieces = memory_file()
    chosen.emit(file, preamble, citations)
    return { table.concat(pieces), table.concat(messages) }
  end)
end

return load_style, emit
