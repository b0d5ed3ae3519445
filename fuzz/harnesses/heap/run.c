#include "run.h"

#include "calls.h"
#include "damage.h"
#include "mistakes.h"
#include "start.h"

static session only;

static void run_calls(session *s, input *in, unsigned version, int most)
{
    for (int i = 0; i < most && in->left != 0; i++)
        run_call(s, next_call(in, version, false));
}

bool run_input(const uint8_t *bytes, size_t count)
{
    input in = {bytes, count};
    setup config = next_setup(&in);
    if (!is_known(&config))
        return false;
    if (!start_session(&only, &config))
        return true;
    switch (config.harness) {
    case CALLS_HARNESS:
        run_calls(&only, &in, config.version, MAX_CALLS);
        break;
    case DAMAGE_HARNESS:
        run_calls(&only, &in, config.version, next_byte(&in) % 32);
        run_damage(&only, &in);
        break;
    case MISTAKES_HARNESS:
        run_mistakes(&only, &in, config.version);
        break;
    }
    tagheap_unpoison(&only.heap);
    return true;
}

unsigned long long calls_made(void)
{
    return only.calls_ever;
}
