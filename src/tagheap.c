/* tagheap is one translation unit, so that its parts inline into each other and share their code.
 * Compile this file alone. The layers are listed from the bottom up, and each uses only those
 * before it. To see the allocator, read calls/alloc.h, fit/first.h, blocks/cut.h and blocks/merge.h.
 * SPDX-License-Identifier: MIT */
// clang-format off
#include "region/layout.h"
#include "region/trusted.h"
#include "region/poison.h"
#include "region/bits.h"
#include "region/sizes.h"
#include "region/alignment.h"
#include "region/handle.h"
#include "region/words.h"
#include "region/maps.h"
#include "region/moves.h"
#include "region/guards.h"

#include "blocks/read.h"
#include "blocks/lists.h"
#include "blocks/place.h"
#include "blocks/steps.h"
#include "blocks/guarded.h"
#include "blocks/cut.h"
#include "blocks/merge.h"
#include "blocks/resize.h"

#include "fit/first.h"
#include "fit/best.h"
#include "fit/worst.h"
#include "fit/segregated.h"
#include "fit/policy.h"
#include "fit/aligned.h"

#include "check/verdict.h"
#include "check/blocks.h"
#include "check/lists.h"
#include "check/check.h"

#include "calls/init.h"
#include "calls/grow.h"
#include "calls/pointers.h"
#include "calls/alloc.h"
#include "calls/aligned_alloc.h"
#include "calls/free.h"
#include "calls/realloc.h"
#include "calls/stats.h"
#include "calls/walk.h"
#include "calls/status.h"
