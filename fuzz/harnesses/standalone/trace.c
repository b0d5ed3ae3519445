/* The trace harness: any bytes are either refused with a message, or read as a trace that replays. */
#include <stdlib.h>
#include <string.h>

#include "heap/replay.h"
#include "require.h"
#include "trace/trace.h"

static void replay_briefly(const trace *loaded)
{
    static const char *const kinds[] = {"alloc", "realloc", "free"};
    replay_plan plan = {loaded, &engine_8, (tagheap_policy)(loaded->count % 5), true, NULL};
    replay run;
    start_replay(&run, &plan, 8192);
    bool completed = true;
    for (size_t i = 0; completed && i < loaded->count; i++) {
        const trace_call *call = &loaded->calls[i];
        list_call("%s of block %u, %llu bytes, from line %u", kinds[call->kind],
                  (unsigned)call->slot, (unsigned long long)call->size, (unsigned)call->line);
        completed = replay_until(&run, i + 1);
    }
    require(run.fault == TAGHEAP_OK, "a trace makes no bad call");
    require(!completed || engine_8.get_stats(&run.heap).peak_used_bytes >= loaded->peak_bytes,
            "the peak is no more than the heap held");
    end_replay(&run);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t count)
{
    char message[512] = "";
    FILE *file = count != 0 ? fmemopen((void *)bytes, count, "rb") : fopen("/dev/null", "rb");
    FILE *messages = fmemopen(message, sizeof message - 1, "w");
    trace loaded;
    list_call("read_trace(%zu bytes)", count);
    bool ok = read_trace(&loaded, file, "input", messages);
    fclose(file);
    fclose(messages);
    require(ok || strncmp(message, "input:", 6) == 0, "a refusal names its line");
    if (ok) {
        require(loaded.doubt != NULL || loaded.unread_calls + loaded.unmatched_frees +
                                                loaded.missed_frees + loaded.failed_requests +
                                                loaded.untraced_results ==
                                            0,
                "a trace with a gap is in doubt");
        require(loaded.doubt == NULL || loaded.remedy != NULL, "a doubt has a remedy");
        replay_briefly(&loaded);
        free_trace(&loaded);
    }
    return 0;
}
