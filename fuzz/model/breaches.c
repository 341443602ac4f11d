/* Applies all the rules to a file. */
#include "model/rules.h"

#include <stdlib.h>

breaches list_breaches(const model_file *file)
{
    breaches list = { .file = file };

    if (file->opened != IS_OK || file->is_mapped)
        return list;
    judge_headers(&list);
    judge_sections(&list);
    if (is_loadable(file))
        judge_relocations(&list);
    if (is_pe(file))
        judge_signing(&list);
    if (list.count != 0)
        qsort(list.items, list.count, sizeof *list.items, compare_breaches);
    return list;
}
