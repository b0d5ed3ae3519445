/* Best fit: a smallest block that fits. */
#ifndef TAGHEAP_FIT_BEST_H
#define TAGHEAP_FIT_BEST_H

#include "../blocks/lists.h"

/* A smallest or else a largest block that fits, on the list that starts with `block`. */
/*@ requires consistent(heap) && size_class < heap->classes && same(head[size_class], block);
    assigns \nothing;
    ensures \result != 0 ==> FITS(\result) && bin[\result] == size_class;
    ensures \forall integer c; FITS(c) && bin[c] == size_class ==> \result != 0 &&
      (smallest != 0 ? spare[\result] <= spare[c] : spare[\result] >= spare[c]); */
SHARED units extreme_in_class(const tagheap *heap, size_t size_class, units block, units need,
                              bool smallest)
{
    //@ ghost classes_ascend(0);
    units best = 0;
    units best_size = 0;
    /*@ loop invariant walking(heap, size_class, block, steps);
        loop invariant best != 0 ==>
          FITS(best) && bin[best] == size_class && best_size == spare[best];
        loop invariant \forall integer c; FITS(c) && bin[c] == size_class ==> AHEAD(c) ||
          (best != 0 && (smallest != 0 ? best_size <= spare[c] : best_size >= spare[c]));
        loop assigns block, best, best_size, steps;
        loop variant steps; */
    /*% loop invariant steps <= heap->end && (best == 0 || tags_agree(heap, best, 1));
        loop assigns block, best, best_size, steps;
        loop variant steps; */
    for (size_t steps = end_of(heap); block != 0; steps--) {
        //@ ghost passes_guards(heap, block);
        units size = visit(heap, block, steps);
        if (size == 0)
            return BROKEN;
        if (size >= need && (best == 0 || (smallest ? size < best_size : size > best_size))) {
            best = block;
            best_size = size;
        }
        if ((smallest && size == need) || size_class < EXACT_CLASSES)
            break;
        block = next_on_list(heap, block);
    }
    return best;
}

/*@ requires consistent(heap) && has_class(heap, need);
    assigns \nothing;
    ensures found(TAGHEAP_BEST_FIT, need, \result); */
SHARED units best_fit(const tagheap *heap, units need)
{
    //@ ghost classes_ascend(need);
    size_t size_class = class_of(need);
    units best = extreme_in_class(heap, size_class, first_on_list(heap, size_class), need, true);
    if (best == 0 && (size_class = next_class(heap, size_class + 1)) != 0) {
        //@ assert same(head[size_class], head[size_class]) && FITS(head[size_class]);
        best = extreme_in_class(heap, size_class, first_on_list(heap, size_class), need, true);
        best = RARELY(best == 0) ? BROKEN : best;
    }
    //@ ghost classes_ascend(spare[best]);
    return best;
}

#endif
