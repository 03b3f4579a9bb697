"""What does an ordering find? Every resample is ordered afresh."""
