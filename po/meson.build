# Reading the list makes Meson configure again when a language is added.
import('fs').read('LINGUAS')
catalogues = i18n.gettext(meson.project_name(), preset: 'glib')[0]
