/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

/* What a channel measures. Analyses find their inputs by these; other words are allowed. */
#define ENT_KIND_ACCELERATION "acceleration"
#define ENT_KIND_BELT "belt" /* rises with inspiration: belts, chest impedance */
#define ENT_KIND_EMG "emg"
#define ENT_KIND_FLOW "flow"             /* inspiration is positive */
#define ENT_KIND_HEART_RATE "heart-rate" /* beats a minute */
#define ENT_KIND_PRESSURE "pressure"
#define ENT_KIND_VOLUME "volume"
#define ENT_KIND_OTHER "other"
