/* Settings of other libraries that hold for the whole process, and so are the program's to make. */
#ifndef MARCMEND_BATCH_LIBRARIES_H
#define MARCMEND_BATCH_LIBRARIES_H

/* Once, before any of them is used. */
void libraries_prepare(void);

#endif
