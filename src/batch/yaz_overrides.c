/* Parts of YAZ's support code that the program replaces, as one replaces malloc: the dynamic linker
 * finds these first. Where YAZ was linked to bind its own symbols, they are simply not used.
 * libmarcmend does not contain them, since a library should not change its host's YAZ.
 *
 * Most of it is NMEM, the arena allocator. YAZ's frees all its blocks at each record and takes a
 * global lock for each, which makes threads wait for one another. This one keeps its block. */
#include <yaz/nmem.h>

#include <stdalign.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#define REPLACEMENT __attribute__((visibility("default")))

enum { FIRST_SIZE = 16 * 1024, LARGEST_KEPT = 1024 * 1024, ALIGNMENT = 8 };

struct Chunk {
    alignas(ALIGNMENT) struct Chunk *older;
    size_t size;
};

struct nmem_control {
    struct Chunk *chunk;
    char *next;
    size_t left;
    size_t before; /* bytes handed out from older chunks */
};

/* YAZ's starts GnuTLS and libxslt. We use neither, and they crash if memory runs out meanwhile. */
REPLACEMENT void yaz_init_globals(void)
{
}

/* GnuTLS's documented way to be told not to start by itself, which takes a millisecond. */
// NOLINTNEXTLINE(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)
REPLACEMENT int _gnutls_global_init_skip(void);
REPLACEMENT int _gnutls_global_init_skip(void)
{
    return 1;
}

/* YAZ's callers do not check for NULL. Its own allocator exits too, and signals.h catches that. */
static void *allocate(size_t size)
{
    void *memory = malloc(size);
    if (memory == NULL)
        exit(EXIT_FAILURE);
    return memory;
}

static void free_chunks(struct Chunk *chunk)
{
    while (chunk != NULL) {
        struct Chunk *older = chunk->older;
        free(chunk);
        chunk = older;
    }
}

REPLACEMENT size_t nmem_total(NMEM n)
{
    return n->before + (n->chunk == NULL ? 0 : n->chunk->size - n->left);
}

__attribute__((noinline)) static void grow(NMEM arena, size_t needed)
{
    const size_t size = needed + (arena->chunk == NULL ? FIRST_SIZE : arena->chunk->size * 2);
    struct Chunk *chunk = allocate(sizeof *chunk + size);
    *chunk = (struct Chunk){arena->chunk, size};
    *arena = (struct nmem_control){chunk, (char *)(chunk + 1), size, nmem_total(arena)};
}

static inline char *take(NMEM arena, size_t size)
{
    size = (size + ALIGNMENT - 1) & ~(size_t)(ALIGNMENT - 1);
    if (size >= arena->left)
        grow(arena, size);
    char *memory = arena->next;
    arena->next += size;
    arena->left -= size;
    return memory;
}

REPLACEMENT NMEM nmem_create(void)
{
    NMEM arena = allocate(sizeof *arena);
    *arena = (struct nmem_control){0};
    return arena;
}

REPLACEMENT void nmem_reset(NMEM n)
{
    if (n == NULL || n->chunk == NULL)
        return;
    struct Chunk *chunk = n->chunk;
    const bool keep = chunk->size <= LARGEST_KEPT;
    free_chunks(keep ? chunk->older : chunk);
    *n = (struct nmem_control){0};
    if (keep) {
        chunk->older = NULL;
        *n = (struct nmem_control){chunk, (char *)(chunk + 1), chunk->size, 0};
    }
}

REPLACEMENT void nmem_destroy(NMEM n)
{
    if (n != NULL)
        free_chunks(n->chunk);
    free(n);
}

REPLACEMENT void *nmem_malloc(NMEM n, size_t size)
{
    return take(n, size);
}

/* Nothing here calls it, but YAZ's would misread these arenas. */
REPLACEMENT void nmem_transfer(NMEM dst, NMEM src)
{
    if (dst->chunk == NULL)
        grow(dst, 0);
    struct Chunk *last = dst->chunk;
    while (last->older != NULL)
        last = last->older;
    last->older = src->chunk;
    dst->before += nmem_total(src);
    *src = (struct nmem_control){0};
}

/* These two are replaced only to save calls: YAZ makes one for each tag, indicator and subfield. */
REPLACEMENT char *nmem_strdupn(NMEM mem, const char *src, size_t n)
{
    char *copy = take(mem, n + 1);
    copy[n] = '\0';
    return memcpy(copy, src, n);
}

REPLACEMENT char *nmem_strdup(NMEM mem, const char *src)
{
    const size_t tag_size = 4;
    if (src[0] != '\0' && src[1] != '\0' && src[2] != '\0' && src[3] == '\0')
        return memcpy(take(mem, tag_size), src, tag_size);
    return nmem_strdupn(mem, src, strlen(src));
}
