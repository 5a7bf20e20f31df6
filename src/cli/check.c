#include "cli/commands.h"

static Status check(const Arguments *arguments, Plan *plan, Error *error)
{
    (void)arguments;
    plan->files[FILE_OUTPUT] = NULL;
    if (plan->files[FILE_LOG] == NULL)
        plan->files[FILE_LOG] = "-";
    return run_plan(plan, error);
}

Status command_check(const Arguments *arguments, Error *error)
{
    return with_plan(arguments, TASK_CHECK, check, error);
}
