/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/shell/help-topics.h"

#include <glib/gi18n-lib.h>

/* Translators: in the help, words in quotation marks name controls. */
static const EntHelpTopic topics[] = {
  { "devices",
    N_ ("Set Up Devices"),
    { N_ ("Press Ctrl+N to add a device. Choose its kind, then its port or address. Turn on "
          "“Simulated” to practise without hardware, or choose a preset under “Set-ups”."),
      N_ ("A device is ready when its row says “live”. Otherwise the row says what it waits for."),
      N_ ("Under “Channel Labels” in a device’s menu, say where each sensor is, such as “left "
          "ankle”. Step detection uses these labels."),
      N_ ("Enter the subject and the room below the devices. They go into every session until you "
          "change them. Save the whole under “Set-ups” to use it again.") } },
  { "calibration",
    N_ ("Calibrate"),
    { N_ ("Choose “Calibrate” in the menu of a flow or pressure sensor."),
      N_ ("For flow, enter the syringe’s volume and give three full, steady strokes each way. For "
          "pressure, hold a pressure, type what the manometer reads and press “Take Point”. "
          "Repeat that over the range."),
      N_ ("The assistant says whether the sensor passed. “Save” keeps the calibration for that "
          "device.") } },
  { "record",
    N_ ("Record a Session"),
    { N_ ("Signals are live as soon as a device delivers, but nothing is kept until you press "
          "“Record” or Ctrl+R."),
      N_ ("While recording, Space starts and ends a trial, and M adds a marker. Both work wherever "
          "the focus is, except in a text field or a dialog."),
      N_ ("“Channels” chooses the strips and their scales. Hidden and paused strips are recorded "
          "too. The large read-outs only guide the run: take results from Review."),
      N_ ("“Stop” saves the session in the sessions folder, under its date and time. A summary "
          "then gives its quality and opens it in Review.") } },
  { "trouble",
    N_ ("If Something Goes Wrong"),
    { N_ ("A red banner and a tone tell you when a device stalls or is lost. Check its battery, "
          "cable and range. Entrain reconnects by itself and records the others meanwhile. What "
          "is missing becomes a gap."),
      N_ ("If the disk fills, the recording stops and is saved. Make room, or choose another "
          "sessions folder in “Preferences”."),
      N_ ("After a crash or a power cut, start Entrain again and press “Recover”."),
      N_ ("F12 sends every urgent command, such as a motor’s stop. It does not replace a hardware "
          "emergency stop.") } },
  { "review",
    N_ ("Review a Recording"),
    { N_ ("Press Ctrl+O or drop a file on the window. Entrain opens its own sessions, tables and "
          "the files of other systems. If a file lacks something, such as its sample rate, you "
          "are asked."),
      N_ ("Zoom with the wheel and pan by dragging. The top strips show a dot at each step and "
          "breath. If they use the wrong channels, choose others under “Signals”."),
      N_ ("If steps are missed or doubled, move “Threshold”, the least height of a peak, and "
          "“Radius”, the least time between two. “Automatic” goes back to finding them by shape."),
      N_ ("Each analysis that suits the channels has a tab, and the cog opens its options. Your "
          "choices are saved beside the recording, which is never changed.") } },
  { "editing",
    N_ ("Correct Steps and Breaths"),
    { N_ ("With “Correct”, click a dot to remove it, or click elsewhere on its strip to add one. "
          "Corrections outlast any change of the threshold."),
      N_ ("With “Exclude”, drag over a span that no analysis should use. With “Trial”, drag to "
          "define a trial. Under “List” you type exact times, names and distances."),
      N_ ("Without a pointer, put the focus on the strips. Shift+← and Shift+→ move the cursor, "
          "and Enter acts as a click. Ctrl+Z undoes any change.") } },
  { "offsets",
    N_ ("Align and Filter"),
    { N_ ("If one device lags another, zoom in on a tap or jump that both saw, and open “Time "
          "Offsets” from the menu above the strips. Choose a channel of each, press “Measure”, "
          "compare the plots, and press “Apply Offset”."),
      N_ ("“Channels” hides strips and filters them. A filter changes only what you see, never a "
          "result.") } },
  { "sessions",
    N_ ("Compare Sessions"),
    { N_ ("Sessions lists the sessions folder. Search it with Ctrl+F, and press Enter to review a "
          "session."),
      N_ ("Select several, with Ctrl or Shift, to make a study. Each is analysed with its own "
          "corrections. Sessions with the same subject code count as one subject."),
      N_ ("“Options” gives all trials a distance. “Export” saves the study’s report, tables or "
          "figures.") } },
  { "export",
    N_ ("Export"),
    { N_ ("In Review, Ctrl+E saves the results as a PDF. The arrow beside “Export PDF” offers "
          "HTML, and the samples as CSV or EDF+, anonymised if you wish."),
      N_ ("Each table and figure has a menu that copies or saves it."),
      N_ ("Sessions are plain HDF5 files, which Python, MATLAB and R can read. The program "
          "entrain-cli runs the same analyses from a script.") } },
  { NULL },
};

const EntHelpTopic *
ent_help_topics (void)
{
  return topics;
}
