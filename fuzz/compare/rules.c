/* Verdicts and findings: the library must report just those rules of the core that are broken. */
#include "compare/compare.h"

static const pegate_rule library_rules[RULE_COUNT] = {
#define RULE(name, ...) PEGATE_RULE_##name,
#include "model/rules.def"
#undef RULE
};

/* RULE_COUNT if the model lacks it. */
static model_rule rule_like(pegate_rule wanted)
{
    uint32_t each = 0;

    while (each < RULE_COUNT && library_rules[each] != wanted)
        each++;
    return (model_rule)each;
}

/* A finding in the model's terms. `fault` comes first, so that compare_breaches can sort these. */
typedef struct {
    breach fault;
    pegate_finding original;
} answer;

static answer as_answer(pegate_finding finding)
{
    const culprit at = { finding.offset, finding.section };

    return (answer){ { rule_like(finding.rule), at, finding.found, finding.wanted }, finding };
}

static void agree_finding(const answer *each)
{
    const char *id = pegate_name(PEGATE_NAMES_RULE, each->original.rule);

    agree(id, each->fault.broken);
    agree(id, each->original.severity == PEGATE_SEVERITY_ERROR);
    agree(id, each->fault.at.section);
    agree(id, each->fault.at.offset);
    agree(id, each->fault.found);
    agree(id, each->fault.wanted);
}

static void compare_findings(const subject *s, const breaches *list, model_profile judge)
{
    answer *answers = NULL;
    size_t count = 0;
    pegate_finding_iter iter;
    pegate_finding finding;

    pegate_finding_begin(&iter, &s->image, (pegate_profile)judge);
    while (pegate_finding_next(&iter, &finding) == PEGATE_OK) {
        const answer each = as_answer(finding);

        if (each.fault.broken == RULE_COUNT) {
            REQUIRE(judge >= EDK2 || finding.severity != PEGATE_SEVERITY_ERROR);
            continue;
        }
        if (is_left_open(list, each.fault.broken))
            continue;
        answers = with_room(answers, count, sizeof *answers);
        answers[count++] = each;
    }
    if (count != 0)
        qsort(answers, count, sizeof *answers, compare_breaches);
    model_findings(list, judge);
    for (size_t i = 0; i < count; i++)
        agree_finding(&answers[i]);
    settle();
    free(answers);
}

void agree_first_error(const breaches *list, model_profile judge, const pegate_finding *finding)
{
    const answer first = as_answer(*finding);

    if ((first.fault.broken == RULE_COUNT && judge >= EDK2 && judge <= U_BOOT) ||
        is_left_open(list, first.fault.broken))
        return;
    model_first_error(list, judge, first.fault.broken, first.fault.at);
    agree_finding(&first);
    settle();
}

static void compare_verdict(const subject *s, const breaches *list, model_profile judge)
{
    pegate_finding finding;
    const pegate_status status = judge == DATA_ONLY
                                     ? pegate_check_data(&s->image, &finding)
                                     : pegate_check(&s->image, (pegate_profile)judge, &finding);

    model_verdict(list, judge);
    (void)AGREE_OK(status);
    settle();
    if (status == PEGATE_ERR_REJECTED)
        agree_first_error(list, judge, &finding);
}

void compare_rules(const subject *s)
{
    const model_file for_loaders = as_read_by(s, PEGATE_PROFILE_EDK2);
    const breaches usual = list_breaches(&s->file);
    const breaches as_firmware = list_breaches(&for_loaders);

    for (model_profile judge = SPEC; judge <= U_BOOT; judge++) {
        const breaches *list = judge >= EDK2 ? &as_firmware : &usual;

        compare_findings(s, list, judge);
        compare_verdict(s, list, judge);
    }
    compare_verdict(s, &usual, DATA_ONLY);
    free(usual.items);
    free(as_firmware.items);
}
