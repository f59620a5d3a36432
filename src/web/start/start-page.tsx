import type { ReactNode } from 'react';
import { Navigate, useLocation } from 'react-router';

export function StartPage(): ReactNode {
  return <Navigate replace to={{ pathname: '/suche', search: useLocation().search }} />;
}
