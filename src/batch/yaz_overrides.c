/* Parts of YAZ's support code that the program replaces, as one replaces malloc: the dynamic linker
 * finds these first. Where YAZ was linked to bind its own symbols, they are simply not used.
 * libmarcmend does not contain them, since a library should not change its host's YAZ.
 *
 * Most of it is NMEM, the arena allocator. YAZ's frees all its blocks at each record and takes a
 * global lock for each, which makes threads wait for one another. This one keeps its block. */
#include <yaz/nmem.h>

#include <stdalign.h>
#include <stdbool.h>
#include <stdint.h>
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
    char *end;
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

static inline size_t aligned(size_t size)
{
    return (size + ALIGNMENT - 1) & ~(size_t)(ALIGNMENT - 1);
}

static inline size_t room_in(NMEM arena)
{
    return (uintptr_t)arena->end - (uintptr_t)arena->next;
}

static struct nmem_control arena_in(struct Chunk *chunk, size_t before)
{
    char *start = (char *)(chunk + 1);
    return (struct nmem_control){chunk, start, start + chunk->size, before};
}

REPLACEMENT size_t nmem_total(NMEM n)
{
    return n->before + (n->chunk == NULL ? 0 : n->chunk->size - room_in(n));
}

static void grow(NMEM arena, size_t needed)
{
    const size_t size =
        aligned(needed) + (arena->chunk == NULL ? FIRST_SIZE : arena->chunk->size * 2);
    struct Chunk *chunk = allocate(sizeof *chunk + size);
    *chunk = (struct Chunk){arena->chunk, size};
    *arena = arena_in(chunk, nmem_total(arena));
}

/* There must be room, which stays a multiple of the alignment. */
static inline char *take(NMEM arena, size_t size)
{
    char *memory = arena->next;
    arena->next += aligned(size);
    return memory;
}

/* Kept apart, so that the usual way needs no stack frame. */
__attribute__((noinline)) static char *take_anew(NMEM arena, size_t size)
{
    grow(arena, size);
    return take(arena, size);
}

__attribute__((noinline)) static char *copy_anew(NMEM arena, const char *text, size_t length)
{
    char *copy = take_anew(arena, length + 1);
    copy[length] = '\0';
    return memcpy(copy, text, length);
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
        *n = arena_in(chunk, 0);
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
    return size < room_in(n) ? take(n, size) : take_anew(n, size);
}

/* Nothing here calls it, but YAZ's would misread these arenas. */
REPLACEMENT void nmem_transfer(NMEM dst, NMEM src)
{
    (void)nmem_malloc(dst, 0); /* so that it has a chunk of its own to go on with */
    struct Chunk **end = &dst->chunk;
    while (*end != NULL)
        end = &(*end)->older;
    *end = src->chunk;
    dst->before += nmem_total(src);
    *src = (struct nmem_control){0};
}

/* These two are replaced only to save calls: YAZ makes one for each tag, indicator and subfield. */
REPLACEMENT char *nmem_strdupn(NMEM mem, const char *src, size_t n)
{
    if (n >= room_in(mem))
        return copy_anew(mem, src, n);
    char *copy = take(mem, n + 1);
    copy[n] = '\0';
    return memcpy(copy, src, n);
}

REPLACEMENT char *nmem_strdup(NMEM mem, const char *src)
{
    const size_t tag_size = 4;
    if (src[0] != '\0' && src[1] != '\0' && src[2] != '\0' && src[3] == '\0' && room_in(mem) > 0)
        return memcpy(take(mem, tag_size), src, tag_size);
    return nmem_strdupn(mem, src, strlen(src));
}
