/* Starts a session with the heap that an input asks for. */
#ifndef FUZZ_START_H
#define FUZZ_START_H

#include "oracles/session.h"

/* False if the setup is one that init must refuse, and does. */
bool start_session(session *s, const setup *config);

#endif
