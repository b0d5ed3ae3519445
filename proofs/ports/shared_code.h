// clang-format off
#include "../../ports/api/freertos.h"
#include "../../ports/api/malloc.h"
#include "../../ports/api/memalign.h"
#include "../../ports/api/mallinfo.h"
#include "../../ports/api/questions.h"
#include "../../ports/api/banks.h"
#include "../../ports/api/debug.h"
