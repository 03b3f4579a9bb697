"""What every simulated test shares: seeded draws, chains, workers, and the data's rank."""
