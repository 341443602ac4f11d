#include "model/facts.h"

#include <stdlib.h>

static fact *facts;
static size_t count, taken, most;

void *with_room(void *array, size_t index, size_t item_size)
{
    const size_t least = 64;

    if (index != 0 && (index < least || (index & (index - 1)) != 0))
        return array;
    void *larger = realloc(array, (index == 0 ? least : 2 * index) * item_size);

    if (larger == NULL)
        abort();
    return larger;
}

static void append(const char *name, uint64_t value, fact_kind kind)
{
    if (count == most)
        facts = with_room(facts, most++, sizeof *facts);
    facts[count++] = (fact){ name, value, kind };
}

void say(const char *name, uint64_t value)
{
    append(name, value, FACT_NUMBER);
}

uint64_t view_number(view bytes)
{
    return bytes.size == 0 ? 0 : bytes.offset << 32 | bytes.size;
}

void say_view(const char *name, view bytes)
{
    say(name, view_number(bytes));
}

void say_outcomes(const char *name, outcomes allowed)
{
    append(name, allowed, FACT_OUTCOMES);
}

bool say_outcome(const char *name, outcome result)
{
    say_outcomes(name, ONLY(result));
    return result == IS_OK;
}

void say_rest_unfixed(void)
{
    append("the rest", 0, FACT_REST_UNFIXED);
}

const fact *next_fact(void)
{
    return taken < count ? &facts[taken] : NULL;
}

void take_fact(void)
{
    taken++;
}

void forget_facts(void)
{
    count = taken = 0;
}
