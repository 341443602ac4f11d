/* What went into the file: its values, in a queue for each name, and its structural fields. */
#include "generator/intents.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct intent {
    const char *name;
    uint64_t value;
    struct intent *next;
} intent;

static intent intents[1 << 13];
static size_t count;

static structural_field structure[1 << 11];
static uint32_t structure_count;

/* Names that hash alike share a queue. */
static intent *queues[1 << 10];

static intent **queue_of(const char *name)
{
    size_t hash = 0;

    for (; *name != '\0'; name++)
        hash = hash * 31 + (uint8_t)*name;
    return &queues[hash % LENGTH_OF(queues)];
}

void forget_intents(void)
{
    count = structure_count = 0;
    memset(queues, 0, sizeof queues);
}

void note_structural_field(uint64_t offset, uint64_t width)
{
    if (structure_count == LENGTH_OF(structure))
        abort();
    structure[structure_count++] = (structural_field){ (size_t)offset, (size_t)width };
}

uint32_t structural_field_count(void)
{
    return structure_count;
}

structural_field structural_field_at(uint32_t index)
{
    return structure[index];
}

void intend(const char *name, uint64_t value)
{
    if (name == NULL)
        return;
    intent **link = queue_of(name);

    while (*link != NULL)
        link = &(*link)->next;
    if (count == LENGTH_OF(intents))
        abort();
    *link = &intents[count++];
    **link = (intent){ name, value, NULL };
}

void intend_view(const char *name, view bytes)
{
    intend(name, view_number(bytes));
}

void check_read_back(const char *name, uint64_t value)
{
    intent **link = queue_of(name);

    while (*link != NULL && strcmp((*link)->name, name) != 0)
        link = &(*link)->next;
    if (*link == NULL)
        return;
    if ((*link)->value != value) {
        (void)fprintf(stderr, "%s went in as %#llx, and came back as %#llx\n", name,
                      (unsigned long long)(*link)->value, (unsigned long long)value);
        abort();
    }
    *link = (*link)->next;
}

void check_all_read_back(void)
{
    for (size_t i = 0; i < LENGTH_OF(queues); i++) {
        if (queues[i] == NULL)
            continue;
        (void)fprintf(stderr, "%s went in as %#llx, and never came back\n", queues[i]->name,
                      (unsigned long long)queues[i]->value);
        abort();
    }
}
