title: Craters on four photographs of the Moon from Aracaju, 2020-2021
credit: >-
  Photographs by Fernando Schuindt, from his blog (fschuindt/blog on GitHub), under CC BY 4.0
  (https://creativecommons.org/licenses/by/4.0/). They are renamed and without their metadata.
  Times are as he published them, and the site is rounded.
