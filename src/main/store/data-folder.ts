import envPaths from 'env-paths';

export const defaultDataDir = (): string => envPaths('vitrine', { suffix: '' }).data;
