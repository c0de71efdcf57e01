// Loaded with --require. Players on one machine share its clocks, so this gives one a rate and a wall time of its own.
const [partsInAMillion, aheadMs] = process.env.OTHER_CRYSTAL.split(' ').map(Number);
const [rightNow, rightTime] = [performance.now.bind(performance), Date.now];
performance.now = () => rightNow() * (1 + partsInAMillion / 1e6);
Date.now = () => rightTime() + aheadMs;
