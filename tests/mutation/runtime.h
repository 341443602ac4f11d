/* What scripts/mutate turns each check and value into, in its scratch copy. No other build uses
 * this. */
#ifndef TESTS_MUTATION_RUNTIME_H
#define TESTS_MUTATION_RUNTIME_H

#include <stdbool.h>
#include <stdint.h>

/* Holds every signed and unsigned operand, and one more or less. */
__extension__ typedef __int128 mutant_number;

enum { MUTANT_NO_CHECK = 0 };

/* Whether left < right + slack. */
bool mutant_below(uint32_t check, mutant_number left, mutant_number right, int slack);
bool mutant_equal(uint32_t check, mutant_number left, mutant_number right);
uint64_t mutant_clamp(uint32_t check, uint64_t least, uint64_t left, uint64_t right);
uint64_t mutant_cost(uint32_t check, uint64_t size);
bool mutant_fits(uint32_t check, bool fits, uint64_t offset, uint64_t size, uint64_t limit);

#define mutant_less(check, left, right) mutant_below(check, left, right, 0)
#define mutant_at_most(check, left, right) mutant_below(check, left, right, 1)
#define mutant_more(check, left, right) (!mutant_at_most(check, left, right))
#define mutant_at_least(check, left, right) (!mutant_less(check, left, right))
#define mutant_unequal(check, left, right) (!mutant_equal(check, left, right))
#define mutant_walk_charge(check, walk, size, at) walk_charge(walk, mutant_cost(check, size), at)

/* These still call the real function, since that has mutants of its own. */
#define mutant_range_fits(check, offset, size, limit)                                              \
    __extension__({                                                                                \
        const uint64_t offset_ = (offset), size_ = (size), limit_ = (limit);                       \
        mutant_fits(check, range_fits(offset_, size_, limit_), offset_, size_, limit_);            \
    })
#define mutant_span_has(check, span, offset, length)                                               \
    __extension__({                                                                                \
        const pegate_bytes span_ = (span);                                                         \
        const uint64_t offset_ = (offset), size_ = (length);                                       \
        mutant_fits(check, span_has(span_, offset_, size_), offset_, size_, span_.size);           \
    })

#define mutant_range_holds(check, start, size, value)                                              \
    __extension__({                                                                                \
        const uint32_t start_ = (start), size_ = (size);                                           \
        const uint64_t value_ = (value);                                                           \
        mutant_fits(check, range_holds(start_, size_, value_), value_ - start_, 1, size_);         \
    })

#define mutant_smaller(check, left, right)                                                         \
    __extension__({                                                                                \
        const uint64_t left_##check = (left), right_##check = (right);                             \
        mutant_clamp(check, smaller(left_##check, right_##check), left_##check, right_##check);    \
    })

/* Where the mutant and the rule disagree, the judge gets a value that gives the mutant's answer. */
#define mutant_rule(check, holds, expect, judge, place, rule, found, wanted)                       \
    do {                                                                                           \
        const uint64_t value_ = (found), bound_ = (wanted);                                        \
        const bool holds_ = holds(check, value_, bound_);                                          \
        if (holds_ == holds(MUTANT_NO_CHECK, value_, bound_))                                      \
            expect(judge, place, rule, value_, bound_);                                            \
        else if (!holds_)                                                                          \
            expect(judge, place, rule, holds(MUTANT_NO_CHECK, 1, 0) ? 0 : 2, 1);                   \
    } while (0)
#define mutant_pegate_expect_at_least(check, ...)                                                  \
    mutant_rule(check, mutant_at_least, pegate_expect_at_least, __VA_ARGS__)
#define mutant_pegate_expect_at_most(check, ...)                                                   \
    mutant_rule(check, mutant_at_most, pegate_expect_at_most, __VA_ARGS__)

/* Whether this check's other answers are needed: it is the mutant, or this run records them. */
bool mutant_is_wanted(uint32_t check);
uint64_t mutant_choose(uint32_t check, uint64_t original, uint64_t first, uint64_t second,
                       uint64_t third);
uint64_t mutant_changed_mask(uint32_t check, uint64_t mask);

/* A read takes the field after, or the one before, or loses its upper half. */
#define mutant_read(check, read, offset, ...)                                                      \
    __extension__({                                                                                \
        const uint64_t at_##check = (offset);                                                      \
        __auto_type value_##check = read(__VA_ARGS__, at_##check);                                 \
        const uint64_t width_##check = sizeof value_##check;                                       \
        if (mutant_is_wanted(check))                                                               \
            value_##check =                                                                        \
                mutant_choose(check, value_##check, read(__VA_ARGS__, at_##check + width_##check), \
                              read(__VA_ARGS__, at_##check - width_##check),                       \
                              value_##check % (UINT64_C(1) << 4 * width_##check));                 \
        value_##check;                                                                             \
    })
#define mutant_read_from(check, read, source, offset)                                              \
    __extension__({                                                                                \
        const __auto_type source_##check = (source);                                               \
        mutant_read(check, read, offset, source_##check);                                          \
    })
#define mutant_span_u8(check, ...) mutant_read_from(check, span_u8, __VA_ARGS__)
#define mutant_span_u16(check, ...) mutant_read_from(check, span_u16, __VA_ARGS__)
#define mutant_span_u32(check, ...) mutant_read_from(check, span_u32, __VA_ARGS__)
#define mutant_span_u64(check, ...) mutant_read_from(check, span_u64, __VA_ARGS__)
#define mutant_record_u16(check, ...) mutant_read_from(check, record_u16, __VA_ARGS__)
#define mutant_record_u32(check, ...) mutant_read_from(check, record_u32, __VA_ARGS__)
#define mutant_pegate_file_u32(check, ...) mutant_read_from(check, pegate_file_u32, __VA_ARGS__)
#define mutant_pegate_section_u32(check, image, index, at)                                         \
    mutant_read(check, pegate_section_u32, at, image, index)

#define mutant_buffer_put_u32(check, ...)                                                          \
    do {                                                                                           \
        const struct {                                                                             \
            span_buffer buffer;                                                                    \
            uint64_t at;                                                                           \
            uint32_t value;                                                                        \
        } put_ = { __VA_ARGS__ };                                                                  \
        buffer_put_u32(put_.buffer,                                                                \
                       mutant_choose(check, put_.at, put_.at + 4, put_.at - 4, put_.at),           \
                       put_.value);                                                                \
    } while (0)

#define mutant_mask(check, mask) ((__typeof__(+(mask)))mutant_changed_mask(check, mask))
#define mutant_shift(check, bits) ((int)mutant_choose(check, bits, (bits) + 1, (bits)-1, bits))

/* Defines an iterator's `next`, which may look ahead and end one item early. */
#define MUTANT_NEXT(check, next, iter_type, item_type)                                             \
    static pegate_status whole_##next(iter_type *iter, item_type *item);                           \
    pegate_status next(iter_type *iter, item_type *item)                                           \
    {                                                                                              \
        const pegate_status status = whole_##next(iter, item);                                     \
        if (status != PEGATE_OK || !mutant_choose(check, false, true, false, false))               \
            return status;                                                                         \
        iter_type ahead = *iter;                                                                   \
        item_type following;                                                                       \
        if (whole_##next(&ahead, &following) != PEGATE_END)                                        \
            return status;                                                                         \
        *iter = ahead;                                                                             \
        return PEGATE_END;                                                                         \
    }

#endif
