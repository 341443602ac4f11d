/* The rules on CheckSum. A native image counts as a driver, which must have the right one. */
#include "rules/subjects.h"

#include <pegate/checksum.h>

static void expect_checksum(rule_judge *judge, const rule_row *rule)
{
    uint32_t computed;

    if (pegate_judge_minds(judge, rule) &&
        pegate_checksum_compute(judge->image, &computed) == PEGATE_OK)
        pegate_expect_equal(judge, rule, field_value(judge->image, PEGATE_FIELD_CHECK_SUM),
                            computed);
}

void pegate_judge_checksum(rule_judge *judge)
{
    if (judge->image->subsystem == PEGATE_SUBSYSTEM_NATIVE)
        expect_checksum(judge, &RULE_DRIVER_CHECKSUM);
}

void pegate_advise_checksum(rule_judge *judge)
{
    const pegate_image *image = judge->image;

    if (image->subsystem != PEGATE_SUBSYSTEM_NATIVE &&
        field_value(image, PEGATE_FIELD_CHECK_SUM) != 0)
        expect_checksum(judge, &RULE_CHECKSUM);
}
