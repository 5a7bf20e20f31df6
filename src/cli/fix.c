#include "cli/commands.h"

static Status fix(const Arguments *arguments, Plan *plan, Error *error)
{
    (void)arguments;
    return run_plan(plan, error);
}

Status command_fix(const Arguments *arguments, Error *error)
{
    return with_plan(arguments, TASK_FIX, fix, error);
}
