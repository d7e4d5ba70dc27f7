-- The table `bibtex.bst`. `python` has BibTeX's own string functions, which the .bst engine uses too.

local python = ...
local bst = { doc = {} }

for _, name in ipairs { "add_period", "lower", "purify", "text_length", "title", "upper", "width" } do
  bst[name] = function(text) return python[name](text) end
end

function bst.text_prefix(text, count) return python.text_prefix(text, ("%d"):format(count)) end

function bst.empty(text) return text == nil or not string.find(text, "%S") end

function bst.namesplit(names)
  local list = {}
  for name in python.namesplit(names):gmatch("([^\n]*)\n") do list[#list + 1] = name end
  return list
end

-- A parsed name remembers its text, so that it can be formatted like any other.
local written = setmetatable({}, { __mode = "k" })

function bst.parse_name(name, between_words)
  local parts = {}
  local separator = between_words and "{" .. between_words .. "}" or ""
  for part in ("ff f vv v ll l jj j"):gmatch("%a+") do
    local text = python.format_name(name, "{" .. part .. separator .. "}")
    parts[part] = text ~= "" and text or nil
  end
  written[parts] = name
  return parts
end

function bst.format_name(pattern, name) return python.format_name(written[name] or name, pattern) end

function bst.format_names(pattern, names)
  local list = {}
  for i, name in ipairs(names) do list[i] = bst.format_name(pattern, name) end
  return list
end

function bst.commafy(items, conjunction)
  if #items < 2 then return items[1] or "" end
  local gap = (#items > 2 and ", " or " ") .. (conjunction or "and") .. " "
  return table.concat(items, ", ", 1, #items - 1) .. gap .. items[#items]
end

function bst.months(form)
  local months = {}
  local names = "January February March April May June July August September October November December"
  for name in names:gmatch("%a+") do
    months[name:sub(1, 3):lower()] = (form == "short" or form == 3) and name:sub(1, 3) or name
  end
  return months
end

-- Stable, unlike table.sort.
function bst.sort(items, less)
  less = less or function(a, b) return a < b end
  local rows = {}
  for rank, item in ipairs(items) do rows[rank] = { item = item, rank = rank } end
  table.sort(rows, function(a, b)
    if less(a.item, b.item) then return true end
    return a.rank < b.rank and not less(b.item, a.item)
  end)
  for rank, row in ipairs(rows) do items[rank] = row.item end
end

-- Breaks lines as BibTeX does. Text is held back until its line is ended.
function bst.writer(file, indent)
  local margin = (" "):rep(indent or 2)
  local pending = {}
  local function write(_, ...)
    local text = table.concat { ... }
    local start = 1
    for stop in text:gmatch("()\n") do
      pending[#pending + 1] = text:sub(start, stop - 1)
      local lines = python.wrap(table.concat(pending))
      file:write(margin == "  " and lines or (lines:gsub("\n  ", "\n" .. margin)))
      pending, start = {}, stop + 1
    end
    pending[#pending + 1] = text:sub(start)
  end
  return { write = write }
end

return bst
