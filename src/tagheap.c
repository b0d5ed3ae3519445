/* tagheap is one translation unit, so that its parts inline into each other and share their code.
 * Compile this file alone. The parts are listed from the bottom up.
 * SPDX-License-Identifier: MIT */
// clang-format off
#include "core/layout.h"
#include "core/trusted.h"
#include "core/poison.h"
#include "core/bits.h"
#include "core/sizes.h"
#include "core/words.h"
#include "core/read.h"
#include "core/steps.h"
#include "core/blocks.h"
#include "core/fit.h"
#include "core/shortcuts.h"

#include "core/pointers.h"
#include "core/allocate.h"
#include "core/release.h"
#include "core/resize.h"
#include "core/aligned.h"
#include "core/region.h"
#include "core/inspect.h"
#include "core/check.h"
#include "core/status.h"
