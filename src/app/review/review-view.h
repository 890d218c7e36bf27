/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <adwaita.h>

#include "app/plot/timeline.h"
#include "app/review/document.h"

/* The analyst's view: opens recordings, and holds the workbench of the one that is open. Emits
 * "changed" when another comes on show, or none. */
#define ENT_TYPE_REVIEW_VIEW (ent_review_view_get_type ())
G_DECLARE_FINAL_TYPE (EntReviewView, ent_review_view, ENT, REVIEW_VIEW, GtkBox)

void ent_review_view_open (EntReviewView *self, const char *const *paths);

/* Shows the import dialog for the files on show, or for those that were refused. */
void ent_review_view_ask_import (EntReviewView *self);

/* The document on show, or NULL. */
EntDocument *ent_review_view_document (EntReviewView *self);

/* These two need a document on show. */
EntTimeline *ent_review_view_timeline (EntReviewView *self);
const char *ent_review_view_path (EntReviewView *self);

/* Shows an error in place. */
void ent_review_view_report (EntReviewView *self, const char *text);
