#!/usr/bin/env node
// electron-builder hands a .deb to fpm, which it downloads with a whole Ruby. This takes the same words to
// dpkg-deb, so a package can be built wherever npm and apt can be reached. A word that it does not know stops it.
import { execFileSync } from 'node:child_process';
import { chmodSync, copyFileSync, cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, relative } from 'node:path';
import { parseArgs } from 'node:util';

const FIELDS = {
  name: 'Package',
  version: 'Version',
  architecture: 'Architecture',
  maintainer: 'Maintainer',
  category: 'Section',
  'deb-priority': 'Priority',
  depends: 'Depends',
  'deb-recommends': 'Recommends',
  url: 'Homepage',
  description: 'Description',
};
const SCRIPTS = { 'after-install': 'postinst', 'before-remove': 'prerm', 'after-remove': 'postrm' };
const OTHERS = ['package', 'exclude', 'deb-compression', 'iteration', 'license', 'vendor', 's', 't'];

const many = { type: 'string', multiple: true };
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    ...Object.fromEntries([...Object.keys({ ...FIELDS, ...SCRIPTS }), ...OTHERS].map((name) => [name, many])),
    depends: { ...many, short: 'd' },
    force: { type: 'boolean' },
  },
});

const root = mkdtempSync(join(tmpdir(), 'vitrine-deb-'));
try {
  const filter = (_, to) => !values.exclude?.includes(relative(root, to));
  for (const mapping of positionals) {
    const [, from, to] = /^(.*)=(.*)$/.exec(mapping);
    cpSync(from, join(root, to), { recursive: true, verbatimSymlinks: true, filter });
  }
  const [kilobytes] = execFileSync('du', ['-sk', root], { encoding: 'utf8' }).split('\t');
  const fields = Object.entries(FIELDS).map(([option, field]) => `${field}: ${values[option].join(', ')}\n`);
  mkdirSync(join(root, 'DEBIAN'));
  writeFileSync(join(root, 'DEBIAN/control'), `Installed-Size: ${kilobytes}\n${fields.join('')}`);
  for (const [option, name] of Object.entries(SCRIPTS)) {
    copyFileSync(values[option][0], join(root, 'DEBIAN', name));
    chmodSync(join(root, 'DEBIAN', name), 0o755);
  }
  execFileSync('chmod', ['-R', 'u+w,go-w,a+rX', root]);
  const compression = values['deb-compression'][0].replace(/^gz$/, 'gzip');
  execFileSync('dpkg-deb', ['--root-owner-group', `-Z${compression}`, '--build', root, values.package[0]]);
} finally {
  rmSync(root, { recursive: true, force: true });
}
