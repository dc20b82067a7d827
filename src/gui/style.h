/* The style sheet for high contrast. libadwaita loads the ordinary one, style.css, by its name. */
#pragma once

/* Applies the sheet whenever the desktop asks for high contrast. Call it once, after start-up. */
void jt_style_follow_contrast(void);
