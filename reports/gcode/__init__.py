"""RS-274 programs that cut a spur gear's outline."""
