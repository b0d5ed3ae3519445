-- A message queue in bursts: most messages die young, and a few stay in a log.
local log = {}
for burst = 1, 6 do
  local queue = {}
  for i = 1, 120 * (1 + burst % 3) do
    queue[i] = { id = i, text = ("m"):rep(10 + i * 37 % 200) .. burst }
    if i % 25 == 0 then log[#log + 1] = queue[i] end
  end
  queue = nil
  collectgarbage()
end
print(#log)
