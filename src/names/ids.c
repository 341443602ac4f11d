/* The stable ids of statuses and rules. They have a file of their own, so that a loader can take
 * them without any other text. */
#include "core/span/arith.h"

#include <pegate/names.h>

static const char status_ids[][32] = {
#define PEGATE_STATUS(name, id, text) id "\0",
#include <pegate/statuses.def>
#undef PEGATE_STATUS
};

static const char rule_ids[][32] = {
#define PEGATE_RULE(name, id, ...) id "\0",
#include <pegate/rules.def>
#undef PEGATE_RULE
};

const char *pegate_status_id(pegate_status status)
{
    return (uint32_t)status < COUNT_OF(status_ids) ? status_ids[status] : "";
}

const char *pegate_rule_id(pegate_rule rule)
{
    return (uint32_t)rule < COUNT_OF(rule_ids) ? rule_ids[rule] : "";
}
