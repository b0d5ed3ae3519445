/* Worst fit: a largest block, if it fits. */
#ifndef TAGHEAP_FIT_WORST_H
#define TAGHEAP_FIT_WORST_H

#include "../blocks/lists.h"

/* The highest class in use from `from` up, or 0. */
/*@ requires consistent(heap) && from < MAX_CLASSES;
    assigns \nothing;
    ensures \result != 0 ==> from <= \result < heap->classes && head[\result] != 0;
    ensures \forall integer c; IS_FREE(c) && from <= bin[c] ==> bin[c] <= \result; */
SHARED size_t last_class(const tagheap *heap, size_t from)
{
    size_t last = 0;
    /*@ loop invariant last != 0 ==> from <= last < heap->classes && head[last] != 0;
        loop invariant above != 0 ==> from <= above < heap->classes && head[above] != 0;
        loop invariant \forall integer c; IS_FREE(c) && from <= bin[c] ==>
          bin[c] <= last || 0 < above <= bin[c];
        loop invariant above == 0 || last < above;
        loop assigns last, above;
        loop variant MAX_CLASSES - last; */
    /*% loop invariant last < MAX_CLASSES && (above == 0 || last < above < MAX_CLASSES);
        loop assigns last, above;
        loop variant MAX_CLASSES - last; */
    for (size_t above = next_class(heap, from); above != 0; above = next_class(heap, above + 1))
        last = above;
    return last;
}

/*@ requires consistent(heap) && size_class < heap->classes && head[size_class] != 0;
    assigns \nothing;
    ensures \result != 0 ==> FITS(\result) && bin[\result] == size_class;
    ensures \forall integer c; FITS(c) && bin[c] == size_class ==>
      \result != 0 && spare[\result] >= spare[c]; */
INLINE units largest_in_class(const tagheap *heap, size_t size_class, units need)
{
    //@ ghost classes_ascend(0);
    units best = 0;
    units best_size = 0;
    //@ assert same(head[size_class], head[size_class]);
    units block = promised_head(heap, size_class);
    /*@ loop invariant walking(heap, size_class, block, steps);
        loop invariant best == 0 ? best_size == 0 :
          IS_FREE(best) && bin[best] == size_class && best_size == spare[best];
        loop invariant \forall integer c; IS_FREE(c) && bin[c] == size_class ==>
          AHEAD(c) || best_size >= spare[c];
        loop assigns block, best, best_size, steps;
        loop variant steps; */
    /*% loop invariant steps <= heap->end;
        loop assigns block, best, best_size, steps;
        loop variant steps; */
    for (size_t steps = end_of(heap); block != 0; steps--) {
        //@ ghost passes_guards(heap, block);
        units size = visit(heap, block, steps);
        if (size == 0)
            return BROKEN;
        if (size > best_size) {
            best = block;
            best_size = size;
        }
        if (size_class < EXACT_CLASSES)
            break;
        block = next_on_list(heap, block);
    }
    return best_size >= need ? best : 0;
}

/*@ requires consistent(heap) && has_class(heap, need);
    assigns \nothing;
    ensures found(TAGHEAP_WORST_FIT, need, \result); */
SHARED units worst_fit(const tagheap *heap, units need)
{
    //@ ghost classes_ascend(need);
    size_t size_class = last_class(heap, class_of(need));
    //@ assert same(head[size_class], head[size_class]);
    //@ assert size_class > class_for(need) ==> FITS(head[size_class]);
    units best = size_class != 0 ? largest_in_class(heap, size_class, need) : 0;
    //@ ghost classes_ascend(spare[best]);
    return best;
}

#endif
