i18n.gettext('entrain', preset: 'glib')
