/* Ctrl+C. It ends the program at once, and by its signal, so that a calling script stops too. But
 * while a finished result is being written out, it waits for the end of that. */
#pragma once

/* Call it before any thread starts. It does nothing if the caller has had the signal ignored. */
void jt_interrupt_set_up(void);

/* Makes Ctrl+C wait. If it is pressed again, as when the output's reader is stuck, it does not. */
void jt_interrupt_hold(void);

/* Flushes standard output, and ends the program if Ctrl+C has been waiting. From now on it prints
 * `ending` as it ends, a string constant that completes the output so far. */
void jt_interrupt_release(const char *ending);
