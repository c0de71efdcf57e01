// Stands in for a fault in the player's own code that nothing catches.
process.on('SIGUSR2', () => {
  throw new Error('no luck');
});
