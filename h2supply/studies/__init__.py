"""Many runs from one scenario, and where they are executed."""
