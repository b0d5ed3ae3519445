[range(300) | {id: ., tag: "t\(. * 13 % 17)", values: [range(. % 6)]}]
| group_by(.tag) | map({tag: .[0].tag, total: (map(.values | add // 0) | add)}) | sort_by(.total)
