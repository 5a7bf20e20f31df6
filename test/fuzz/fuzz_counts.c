/* 998$c, and the subfields after it. */
#include "support.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const Text value = {(const char *)data, size};
    Pool pool = {0};
    Buffer standard = {.pool = &pool};
    Counts counts;
    Counts again;
    (void)counts_parse(value, &counts);
    counts_format(&counts, &standard);
    REQUIRE(counts_parse(buffer_text(&standard), &again) == FORM_STANDARD);
    REQUIRE(memcmp(counts.of, again.of, sizeof counts.of) == 0);
    pool_free(&pool);
    fuzz_field("998", TEXT("  \037b50001\037c"), value);
    return 0;
}
