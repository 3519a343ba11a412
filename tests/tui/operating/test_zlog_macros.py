"""Messages that were copied from zLog into the settings file."""


def test_a_zlog_macro_in_the_settings_file_loads_and_is_warned_of(start):
    op = start(keyer="sim", settings='[messages]\ntu = "TU $M"').ready()
    assert "In place of zLog's $M" in op.text
