-- wrk's side of load.mjs: sends the requests, checks each reply, and prints one line of JSON.
local requests, sent = {}, 0
local header, expected
local threads = {}

-- Globals, since done() can read only those of a thread.
good, bad = 0, 0

function setup(thread)
  table.insert(threads, thread)
end

function init(args)
  local credentials, form = args[1], args[2]
  header, expected = args[3], args[4]
  for line in io.lines(credentials) do
    local name, value = line:match("^(.-): (.*)$")
    local headers = { [name] = value }
    if form == "" then
      table.insert(requests, wrk.format("GET", nil, headers))
    else
      headers["Content-Type"] = "application/x-www-form-urlencoded"
      table.insert(requests, wrk.format("POST", nil, headers, form))
    end
  end
end

function request()
  sent = sent + 1
  return requests[sent % #requests + 1]
end

function response(status, headers, body)
  local text = header == "" and body or headers[header]
  if status == 200 and text and text:find(expected, 1, true) then
    good = good + 1
  else
    bad = bad + 1
  end
end

function done(summary, latency)
  local errors = summary.errors
  local lost = errors.connect + errors.read + errors.write + errors.timeout
  print(string.format('{"good": %d, "bad": %d, "seconds": %f, "p50": %f, "p99": %f}',
    threads[1]:get("good"), threads[1]:get("bad") + lost, summary.duration / 1e6,
    latency:percentile(50) / 1000, latency:percentile(99) / 1000))
end
