/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "acquire/entrain-plugin.h"
#include "fuzz.h"

/* The world of a driver under test: a clock that jumps to whatever is awaited, and links in memory
 * that play a script. stage.c and stage-links.c define the library's functions for time and for
 * opening links a second time, and the linker takes theirs, so nothing real can be reached.
 *
 * Each cue of a script is FUZZ_PART, a letter, a channel's digit, a byte for the delay since the
 * cue before, and its bytes. A channel is a TCP port counted from the device's first, or a
 * characteristic by its place in the list. */

typedef enum {
  CUE_DATA = 'd',    /* any letter that is not listed sends its bytes too, but does not seal them */
  CUE_REPLY = 'r',   /* data whose delay counts from the driver's next write */
  CUE_HANG_UP = 'h', /* or, if the channel is not open, refuse the next connection to it */
  CUE_CALLER = 'n',  /* another peer calls the driver's port */
  CUE_COMMAND = 'c', /* the operator's, as "id argument" */
  CUE_STOP = 's',    /* the operator's, as at the end of the script */
} CueKind;

typedef struct {
  EntDevice *device;
  const char *const *characteristics;
  void (*seal) (guint8 *bytes, gsize size); /* puts a packet's checksum right; may be NULL */
  FuzzBytes script;
} Play;

void stage_begin (const Play *play);
void stage_end (void);

/* Between the stage's two files. */
void stage_note_write (void);
void stage_links_reset (const Play *play);
void stage_links_send (guint channel, FuzzBytes bytes);
void stage_links_hang_up (guint channel);
void stage_links_call (void);
gboolean stage_link_is_ready (EntLink *link);
