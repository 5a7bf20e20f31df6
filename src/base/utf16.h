/* Text that Windows programs saved as UTF-16. */
#ifndef MARCMEND_BASE_UTF16_H
#define MARCMEND_BASE_UTF16_H

#include "base/buffer.h"

typedef enum { UTF16_NONE, UTF16_LITTLE, UTF16_BIG } Utf16Order;

/* Goes by a byte-order mark, or by the NULs beside the first ASCII characters. */
Utf16Order utf16_detect(Text head);

/* Appends `text` as UTF-8 and returns how many bytes it used: all, when `last` is set, else all
 * but an incomplete character. What is not UTF-16 comes out as bytes that are not UTF-8, so that
 * only the record that holds it fails. */
size_t utf16_decode(Utf16Order order, Text text, bool last, Buffer *out);

#endif
