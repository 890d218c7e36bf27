/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

typedef struct {
  const char *id; /* a view's name, for the topic that it opens */
  const char *title;
  const char *paragraphs[7]; /* ends with NULL */
} EntHelpTopic;

/* In the order of the work, and not yet translated. Ends with an empty one. */
const EntHelpTopic *ent_help_topics (void);
