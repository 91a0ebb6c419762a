"""Tables, study files, archives, and the bridge to `uncertainties`."""
